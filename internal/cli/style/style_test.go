package style

import (
	"os"
	"testing"
)

func TestPainter(t *testing.T) {
	if got := Painter(true).Red("x"); got != "\x1b[31mx\x1b[0m" {
		t.Errorf("with colour: got %q", got)
	}
	if got := Painter(false).Red("x"); got != "x" {
		t.Errorf("without colour: got %q", got)
	}
}

func TestNoColourInAFile(t *testing.T) {
	t.Setenv("NO_COLOR", "")
	t.Setenv("TERM", "xterm")
	file, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if For(file) {
		t.Error("a file that is no terminal gets colour")
	}
}
