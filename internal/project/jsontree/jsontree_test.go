package jsontree

import (
	"strings"
	"testing"

	"yarn2bun/internal/text/span"
)

func TestLookUp(t *testing.T) {
	root := Parse("{\"a\": 1, // first\n \"a\": {\"b\": [\"x\", 2]},}")
	items := root.Get("a", "b").Items()
	if len(items) != 2 || items[0].Text() != "x" || items[0].Line() != 2 || items[1].Text() != "" || items[1].Raw() != "2" {
		t.Errorf("got the items %+v", items)
	}
	if root.Get("a", "b", "c").Exists() || Parse("{").Get("a").Exists() {
		t.Error("a value that is absent exists")
	}
}

var removals = []struct{ text, want string }{
	{`{"x": 1}`, `{}`},
	{`{"x": 1, "a": 2}`, `{"a": 2}`},
	{`{"a": 1, "x": 2, "x2": 3}`, `{"a": 1}`},
	{`["x", "a", "x", "b", "x"]`, `["a", "b"]`},
	{"{\n  \"a\": 1,\n  \"x\": 2,\n}", "{\n  \"a\": 1,\n}"},
	{"{\n  \"x\": 1,\n  // of a\n  \"a\": 2, // also of a\n  \"x2\": 3\n}", "{\n  // of a\n  \"a\": 2 // also of a\n}"},
	{"{\"a\": 1, // of a\n\"x\": 2}", "{\"a\": 1 // of a\n}"},
}

func isX(n Node) bool { return strings.HasPrefix(n.Key, "x") || n.Text() == "x" }

func TestRemove(t *testing.T) {
	for _, c := range removals {
		if got := span.Apply(c.text, Parse(c.text).Remove(isX)); got != c.want {
			t.Errorf("%q gives %q, want %q", c.text, got, c.want)
		}
	}
}

func FuzzRemove(f *testing.F) {
	for _, c := range removals {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, change := range Parse(text).Remove(isX) {
			if after := span.Apply(text, []span.Change{change}); !Parse(after).Exists() {
				t.Errorf("%q becomes %q, which is no JSON", text, after)
			}
		}
	})
}
