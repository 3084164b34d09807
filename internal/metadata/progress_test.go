package metadata

import (
	"strings"
	"testing"
)

func TestProgressIsDrawnAndWiped(t *testing.T) {
	var out strings.Builder
	bar := &progress{out: &out, total: 4}
	bar.step()
	bar.close()
	line := "metadata  25% |" + strings.Repeat("█", 10) + strings.Repeat(" ", 30) + "| (1/4)"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len([]rune(line))) + "\r"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
