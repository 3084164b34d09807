package span

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// replaceAll changes each "yarn" in the value of s, and returns the new source.
func replaceAll(source string, s String, text string) (string, bool) {
	var changes []Change
	for at := range len(s.Value) {
		if strings.HasPrefix(s.Value[at:], "yarn") {
			changes = append(changes, Change{Start: at, End: at + len("yarn"), Text: text})
		}
	}
	outer, ok := s.Outward(changes)
	return Apply(source, outer), ok
}

func TestJSONKeepsItsEscapes(t *testing.T) {
	const source = `{"a": "\u00e9\ud83d\ude00 \u0026\u0026 yarn \"b\"\/ \u0079arn"}`
	s, ok := JSON(source, 6, len(source)-1)
	got, fits := replaceAll(source, s, `"x" run`)
	if want := `{"a": "\u00e9\ud83d\ude00 \u0026\u0026 \"x\" run \"b\"\/ \"x\" run"}`; !ok || !fits || got != want {
		t.Errorf("got %s", got)
	}
}

// firstValue returns the value of the first key of a YAML document, or its first item.
func firstValue(source string) *yaml.Node {
	var document yaml.Node
	if yaml.Unmarshal([]byte(source), &document) != nil || len(document.Content) == 0 {
		return nil
	}
	top := document.Content[0]
	if top.Kind != yaml.MappingNode || len(top.Content) < 2 {
		return nil
	}
	if value := top.Content[1]; value.Kind == yaml.SequenceNode && len(value.Content) > 0 {
		return value.Content[0]
	}
	return top.Content[1]
}

// readFirst reads the scalar that firstValue finds.
func readFirst(source string) (String, bool) {
	node := firstValue(source)
	lines := strings.SplitAfter(strings.NewReplacer("\r\n", " \n", "\r", "\n").Replace(source), "\n")
	if node.Line > len(lines) || strings.ContainsAny(source, "\u0085\u2028\u2029\uFEFF") {
		return String{}, false
	}
	line := []rune(lines[node.Line-1])
	return YAML(source, node, len(strings.Join(lines[:node.Line-1], "")+string(line[:min(node.Column-1, len(line))])))
}

var yamlCases = []struct{ source, text, want string }{
	{"é: yarn a # yarn\n", "bun run", "é: bun run a # yarn\n"},
	{"a: yarn a\n  && yarn b\n", "bun", "a: bun a\n  && bun b\n"},
	{"a: yarn a\n", "'b': c", "a: \"'b': c a\"\n"},
	{"a: [yarn a, b]\n", "{b}", "a: [\"{b} a\", b]\n"},
	{"a: yarn\n", "true", "a: \"true\"\n"},
	{"a: &x !!str yarn a\n", "bun", "a: &x !!str bun a\n"},
	{"a: 'it''s yarn' # c\n", "'b'", "a: 'it''s ''b''' # c\n"},
	{"a: \"\\x41\\t \\\n  yarn\"\n", `"b"`, "a: \"\\x41\\t \\\n  \\\"b\\\"\"\n"},
	{"a: | # yarn\r\n  yarn a\r\n\r\n    yarn b\r\nb: yarn\r\n", "bun", "a: | # yarn\r\n  bun a\r\n\r\n    bun b\r\nb: yarn\r\n"},
	{"a: >-\n  yarn a\n  && yarn b\n", "bun", "a: >-\n  bun a\n  && bun b\n"},
	{"a: # c\r yarn", "bun", "a: # c\r bun"},
	{"a: |\n  yarn", "a\nb", "a: |\n  a\n  b"},
	{"a: >\n  yarn", "a\nb", ""},
}

func TestYAMLKeepsItsStyle(t *testing.T) {
	for _, c := range yamlCases {
		s, ok := readFirst(c.source)
		got, fits := replaceAll(c.source, s, c.text)
		if !ok || fits != (c.want != "") || fits && got != c.want {
			t.Errorf("%q became %q (read: %t, fits: %t)", c.source, got, ok, fits)
		}
	}
}

func FuzzYAML(f *testing.F) {
	for _, c := range yamlCases {
		f.Add(c.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		node := firstValue(source)
		if node == nil || node.Kind != yaml.ScalarNode || !utf8.ValidString(source) {
			return
		}
		s, ok := readFirst(source)
		if !ok {
			return
		}
		const text = `bun run 'a' "b"`
		after, fits := replaceAll(source, s, text)
		if got := firstValue(after); fits && (got == nil || got.Value != strings.ReplaceAll(node.Value, "yarn", text)) {
			t.Errorf("%q became %q", source, after)
		}
	})
}

func FuzzJSON(f *testing.F) {
	f.Add(`"\ud83d\ude00 yarn \\ \n"`)
	f.Fuzz(func(t *testing.T, source string) {
		s, ok := JSON(source, 0, len(source))
		if !ok {
			return
		}
		after, _ := replaceAll(source, s, `"é"`)
		var got string
		if err := json.Unmarshal([]byte(after), &got); err != nil || got != strings.ReplaceAll(s.Value, "yarn", `"é"`) {
			t.Errorf("%s became %s", source, after)
		}
	})
}

func TestReferencesKeepTheirSpelling(t *testing.T) {
	const source = "$(TOOL) --cwd $(UI) install $$A"
	b := NewBuilder(source, 0)
	b.Refer(Reference{Start: 0, End: 7, Value: "yarn", NewValue: "bun", Written: "$(BUN)"})
	b.Copy(7, 14)
	b.Refer(Reference{Start: 14, End: 19, Value: "ui"})
	b.Copy(19, 28)
	b.Add("$", 28, 30)
	b.Copy(30, 31)
	s := b.String(func(text string) (string, bool) { return strings.ReplaceAll(text, "$", "$$"), true })
	outer, ok := s.Outward([]Change{{End: len(s.Value), Text: "bun install --cwd ui $B"}})
	if got := Apply(source, outer); !ok || got != "$(BUN) install --cwd $(UI) $$B" {
		t.Errorf("%q became %q", s.Value, got)
	}
}
