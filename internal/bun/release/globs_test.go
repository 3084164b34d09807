package release

import (
	"strings"
	"testing"

	"yarn2bun/internal/base/glob"
)

func TestWorkspaceMatcher(t *testing.T) {
	tests := []struct {
		globs            string
		in12, in13, in15 bool
	}{
		{"p/*", true, true, true},
		{"p/* !p/a", true, false, false},
		{"!p/a p/*", true, true, false},
		{"p/a !p/a", true, true, true},
		{"p/* !p/a/**", true, true, false},
		{"q/*", false, false, false},
	}
	for _, test := range tests {
		for target, want := range map[Target]bool{V12: test.in12, V13: test.in13, Current: test.in15} {
			if got := target.WorkspaceMatcher(strings.Fields(test.globs))("p/a"); got != want {
				t.Errorf("Bun %s finds p/a with %s: got %v, want %v", target, test.globs, got, want)
			}
		}
	}
}

func TestReadsGlob(t *testing.T) {
	for text, want := range map[string][2]bool{ // by 1.3 and by 1.5
		"../p/{a,b}/**": {true, true},
		"p/@(a|b)":      {false, true},
		"!**/test":      {false, true},
		"!./p/a":        {false, true},
		"p/{1..3}":      {false, false},
		"p/{a,b/c}":     {false, false},
		"*/.hidden/**":  {false, true},
	} {
		if got := [2]bool{V13.ReadsGlob(text), Current.ReadsGlob(text)}; got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestStrayGlob(t *testing.T) {
	stray := StrayGlob(glob.Parse("!packages/old"))
	if !stray.Matches("apps/old") || stray.Matches("packages/old") || stray.Matches("apps/new") {
		t.Errorf("got the pattern %s", stray.Text)
	}
}
