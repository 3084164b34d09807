package glob

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestMatches(t *testing.T) {
	tests := []struct{ pattern, matches, misses string }{
		{"./p/*/", "p/a p/é", "p p/a/b p/.a q/a"},
		{`p\*`, "p/a", "p"},
		{"p/**", "p p/a p/a/b", "q p/.a/b"},
		{"**/a/**/b", "a/b x/a/a/y/b", "a b/a a/b/c"},
		{"?.*", "a.b é.", "ab.c"},
		{".*", ".a", "a"},
		{"[a-c_][!0-9]", "ax _y", "dx a1"},
		{"{a,b{c,d}}x", "ax bcx bdx", "bx x"},
		{"v{08..10}{a..b}", "v08a v10b", "v8a v11a v08c"},
		{"@(a|b)?(c)", "a bc", "ab acc"},
		{"+(a|bc)*(x)", "a bca abcxx", "x ab"},
		{"!(a|b*)", "aa c", "a b bc .c"},
		{"!(a).js", "b.js aa.js", "a.js"},
		{"@(a|!(b*))", "a c", "b bc"},
		{"a[{(", "a[{(", "a"},
		{"{a}", "{a}", "a"},
	}
	for _, test := range tests {
		pattern := Parse(test.pattern)
		for _, name := range strings.Fields(test.matches) {
			if !pattern.Matches(name) {
				t.Errorf("%s does not match %s", test.pattern, name)
			}
		}
		for _, name := range strings.Fields(test.misses) {
			if pattern.Matches(name) {
				t.Errorf("%s matches %s", test.pattern, name)
			}
		}
	}
}

func TestParse(t *testing.T) {
	type facts struct {
		base                       string
		negated, extended, literal bool
	}
	for text, want := range map[string]facts{
		"p/a":      {base: "p/a", literal: true},
		"!./p/a/":  {base: "p/a", literal: true, negated: true},
		"../p/*/a": {base: "../p"},
		"!(a)/b":   {base: ".", extended: true},
		"p/{a,b}":  {base: "p/a"},
	} {
		p := Parse(text)
		if got := (facts{p.Base(), p.Negated, p.Extended, p.IsLiteral()}); got != want {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}

func TestTooManyAlternativesAreLiteral(t *testing.T) {
	if pattern := Parse(strings.Repeat("{a,b}", 40)); !pattern.IsLiteral() {
		t.Errorf("got %d alternatives", len(pattern.Alternatives()))
	}
}

func TestExpandAndLinks(t *testing.T) {
	root := t.TempDir()
	for _, dir := range []string{"p/a/node_modules/n", "p/.hidden", "outside/b"} {
		if err := os.MkdirAll(filepath.Join(root, dir), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	for link, target := range map[string]string{"p/link": "../outside", "p/a/loop": ".."} {
		if err := os.Symlink(target, filepath.Join(root, link)); err != nil {
			t.Skip(err)
		}
	}
	for syntax, want := range map[Syntax][]string{
		Minimatch: {"p", "p/a", "p/a/loop", "p/link"},
		Picomatch: {"p", "p/a", "p/a/loop", "p/link", "p/link/b"},
	} {
		if got := syntax.Parse("p/**").Expand(root); !slices.Equal(got, want) {
			t.Errorf("syntax %d: got %v, want %v", syntax, got, want)
		}
	}
}

func FuzzGlob(f *testing.F) {
	for _, seed := range []string{"p/**/a", "!p/{a,b{1..3}}", "+(a|!(b*))?[^a-z]", "[", "{(|"} {
		f.Add(seed, "p/a")
	}
	f.Fuzz(func(t *testing.T, text, name string) {
		if len(text) > 40 || len(name) > 20 {
			t.Skip()
		}
		for _, syntax := range []Syntax{Minimatch, Picomatch} {
			pattern := syntax.Parse(text)
			inAlternative := slices.ContainsFunc(pattern.Alternatives(), func(p Pattern) bool { return p.Matches(name) })
			if pattern.Matches(name) && !inAlternative && name != pattern.Text {
				t.Errorf("%q matches %q, and none of its alternatives does", text, name)
			}
		}
	})
}
