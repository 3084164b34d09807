package dockerfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/text/span"
)

const sample = "FROM a AS b\nonbuild copy --from=b c \\\n  # d\n  e\nCMD [\"f\", \"g h\"]\nRUN <<END\nCOPY i\nEND\nRUN j\n"

func TestParse(t *testing.T) {
	var got []string
	for _, in := range Parse(sample).Instructions {
		words := in.Arguments
		if in.List != nil {
			words = in.List
		}
		text := fmt.Sprint(in.Name, len(in.Heredocs), in.Flag("--from"))
		for _, word := range words {
			text += "|" + word.Text
		}
		got = append(got, text)
	}
	if want := []string{"FROM0|a|AS|b", "COPY0b|c|e", "CMD0|f|g h", "RUN1|<<END", "RUN0|j"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHolds(t *testing.T) {
	at := strings.Index(sample, "\nCMD")
	for added, want := range map[string]bool{" k": true, " \\": false} {
		if got := Holds(sample, []span.Change{{Start: at, End: at, Text: added}}); got != want {
			t.Errorf("with %q at the end of an instruction, Holds is %t", added, got)
		}
	}
}
