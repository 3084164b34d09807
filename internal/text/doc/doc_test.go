package doc

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"yarn2bun/internal/text/span"
)

func parse(t *testing.T, format Format, text string) *Document {
	t.Helper()
	d, err := format(text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return d
}

func TestLookUp(t *testing.T) {
	for _, d := range []*Document{
		parse(t, JSON, "{\"a\": 1, // first\n \"a\": {\"b\": [\"x\", 2]},}"),
		parse(t, YAML, "base: &base\n  b: [x, 2]\na:\n  <<: *base\n"),
		parse(t, TOML, "[a]\nb = [ 'x', 2 ] # c\n"),
	} {
		items := d.Root().Select("a/b|c/*")
		if len(items) != 2 || items[0].Text() != "x" || items[0].Line() != 2 || items[1].Text() != "" || items[1].Raw() != "2" {
			t.Errorf("%q has the items %+v", d.Text, items)
		}
		if at, isKey := d.At(strings.IndexByte(d.Text, 'x')); at != items[0] || isKey || d.Root().Get("a", "b", "c") != nil {
			t.Errorf("%q has %+v at the x", d.Text, at)
		}
	}
}

func removeX(root *Node) Edit {
	var nodes []*Node
	root.Walk(func(n *Node) {
		if strings.HasPrefix(n.Key, "x") || n.Text() == "x" {
			nodes = append(nodes, n)
		}
	})
	return Prune(nodes...)
}

func insertAt(selector string, index int, value *Node) func(*Node) Edit {
	return func(root *Node) Edit { return root.First(selector).Insert(index, value) }
}

func step() *Node { return Map(Text("b").Named("uses"), Map(Text("1.5").Named("v")).Named("with")) }

// An empty want means that the edit must be refused.
var edits = []struct {
	format Format
	text   string
	edit   func(*Node) Edit
	want   string
}{
	{JSON, `{"x": 1}`, removeX, `{}`},
	{JSON, `{"x": 1, "a": 2}`, removeX, `{"a": 2}`},
	{JSON, `{"a": 1, "x": 2, "x2": 3}`, removeX, `{"a": 1}`},
	{JSON, `["x", "a", "x", "b", "x"]`, removeX, `["a", "b"]`},
	{JSON, "{\n  \"a\": 1,\n  \"b\": {\"x\": 2},\n}", removeX, "{\n  \"a\": 1,\n}"},
	{JSON, "{\n  \"x\": 1,\n  // a\n  \"a\": 2, // a\n  \"x2\": 3\n}", removeX, "{\n  // a\n  \"a\": 2 // a\n}"},
	{JSON, "{\"a\": 1, // of a\n\"x\": 2}", removeX, "{\"a\": 1 // of a\n}"},
	{JSON, `{"a": ["b"]}`, insertAt("a", 0, Text("c")), `{"a": ["c", "b"]}`},
	{YAML, "a:\n  - x: 1\n    b: 2\n  - x\n\nc: {x: 1, d: 2}\n", removeX, "a:\n  - b: 2\n\nc: {d: 2}\n"},
	{YAML, "a:\n- b\n\n- x: |\n    c\n\n- d\n", removeX, "a:\n- b\n\n- d\n"},
	{YAML, "x: &used 1\na: *used\n", removeX, ""},
	{YAML, "a:\n  # c\n  - c\n\n  - d", insertAt("a", 0, step()), "a:\n  - uses: b\n    with:\n      v: \"1.5\"\n\n  # c\n  - c\n\n  - d"},
	{YAML, "a:\r\n- c", insertAt("a", 1, Text("d")), "a:\r\n- c\r\n- d"},
	{YAML, "a: [c]\n", insertAt("a", 0, step()), "a: [{ uses: b, with: { v: \"1.5\" } }, c]\n"},
	{YAML, "- a: 1\n", insertAt("*", 0, Literal("2").Named("b")), "- b: 2\n  a: 1\n"},
	{YAML, "a: b # c\nd: e\n", func(n *Node) Edit { return n.Get("a").Replace(List(Text("f"))) }, "a:\n  - f\nd: e\n"},
	{YAML, "a: |+\n  b\n\n", insertAt(".", 1, Text("e").Named("f")), ""},
	{TOML, "[a]\nb = { x = 1, c = 2 }\n\n[a.d]\nx = '''\n'''\n", removeX, "[a]\nb = { c = 2 }\n"},
	{TOML, "[a]\nb = 1\n[c]\n", insertAt("a", 1, Text("e").Named("d")), "[a]\nb = 1\nd = \"e\"\n[c]\n"},
	{TOML, "a = '''\nb c'''\n", func(n *Node) Edit { return n.Get("a").Set("d c") }, "a = '''\nd c'''\n"},
	{TOML, "a = 'b'\n", func(n *Node) Edit { return n.Get("a").Set("'") }, ""},
}

func TestEdits(t *testing.T) {
	for _, c := range edits {
		d := parse(t, c.format, c.text)
		if got, ok := d.Apply(c.edit(d.Root())); ok != (c.want != "") || ok && got != c.want {
			t.Errorf("%q gives %q (%t), want %q", c.text, got, ok, c.want)
		}
	}
}

func TestChangeThatMeansSomethingElseIsRefused(t *testing.T) {
	d := parse(t, YAML, "a: b # c\nd: e\n")
	if _, ok := d.Apply(d.Change(span.Change{Start: 7, End: 8, Text: "f"})); !ok {
		t.Error("a comment cannot be changed")
	}
	if text, ok := d.Apply(d.Change(span.Change{Start: 7, End: 8, Text: "c\nf: g"})); ok {
		t.Errorf("%q passes", text)
	}
}

// TestLineLeavesAnyBlock takes a line out of generated blocks. The edit must be made, and the rest must stay.
func TestLineLeavesAnyBlock(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 2000 {
		header, indent := pick("|", "|-", "|+", ">", ">-", "| # c"), pick("      ", "        ")
		lines := make([]string, 2+random.IntN(3))
		for i := range lines {
			lines[i] = indent + fmt.Sprintf("%s%d\n", pick("run ", "# note ", "a: "), i)
			if i > 0 && (header[0] == '>' || random.IntN(4) == 0) {
				lines[i] = "\n" + lines[i]
			}
		}
		text := "steps:\n  - run: " + header + "\n" + strings.Join(lines, "") + pick("", "    # c\n", "\n") + pick("", "    shell: sh\n")
		text = strings.ReplaceAll(text, "\n", pick("\n", "\r\n"))
		d := parse(t, YAML, text)
		run := d.Root().First("steps/*/run")
		line := strings.TrimSpace(lines[random.IntN(len(lines))])
		start := strings.Index(run.Value(), line)
		change := span.Change{Start: start, End: span.NextLine(run.Value(), start)}
		if strings.Trim(run.Value()[change.End:], "\n") == "" { // the last line goes with the line ends before it
			change = span.Change{Start: len(strings.TrimRight(run.Value()[:start], "\n")), End: start + len(line)}
		}
		after, ok := d.Apply(run.Change(change))
		want := span.Apply(run.Value(), []span.Change{change})
		if !ok || parse(t, YAML, after).Root().First("steps/*/run").Value() != want || strings.Contains(after, line) {
			t.Fatalf("without %q, %q becomes %q (%t)", line, text, after, ok)
		}
	}
}

func FuzzEdits(f *testing.F) {
	for _, c := range edits {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, format := range []Format{JSON, YAML, TOML} {
			d, err := format(text)
			if err != nil || d.Root() == nil {
				continue
			}
			if after, ok := d.Apply(removeX(d.Root())); ok && len(format.Parse(after).Select("**/x*")) > 0 {
				t.Errorf("%q becomes %q, which still has the key", text, after)
			}
			d.Root().Walk(func(n *Node) {
				d.At(n.End())
				if after, ok := d.Apply(n.Append(step().Named("new key"))); ok && format.Parse(after) == nil {
					t.Errorf("%q becomes %q, which does not parse", text, after)
				}
			})
		}
	})
}
