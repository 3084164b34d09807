package markdown

import (
	"fmt"
	"slices"
	"testing"
)

func TestRead(t *testing.T) {
	const text = "# Top\n\nRun `a b` first.\n\n## Work\n\n```sh\n$ c \\\n  d\ne\n```\n\n~~~\nf\n~~~\n\nAn open ` mark.\n"
	var got []string
	for _, code := range Read(text) {
		got = append(got, fmt.Sprintf("%s|%s|%t|%s", code.Section.Title, code.Language, code.Block >= 0, code.Value))
		if code.Value != text[code.Offset(0):code.Offset(len(code.Value))] {
			t.Errorf("%q is not where it is said to be", code.Value)
		}
	}
	want := []string{"Top||false|a b", "Work|sh|true|c \\\n  d", "Work|sh|true|e", "Work||true|f"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
