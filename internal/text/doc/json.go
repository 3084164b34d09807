package doc

import (
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/text/span"
)

// JSON is the Format of JSON that may have comments and trailing commas.
func JSON(text string) (*Document, error) {
	value, err := relaxed.Parse(text)
	if err != nil {
		return nil, err
	}
	d := &Document{Text: text, format: JSON, syntax: jsonSyntax{}}
	d.Roots = []*Node{d.fromJSON(&value)}
	return d, nil
}

// Parse returns the root of a text in a format, or nil if the text is not of that format.
func (f Format) Parse(text string) *Node {
	d, _ := f(text)
	return d.Root()
}

// ParseJSON is Parse for JSON.
func ParseJSON(text string) *Node { return Format(JSON).Parse(text) }

func (d *Document) fromJSON(value *hujson.Value) *Node {
	n := &Node{doc: d, start: value.StartOffset, end: value.EndOffset, isFlow: true}
	switch v := value.Value.(type) {
	case *hujson.Object:
		n.Kind = Mapping
		for i := range v.Members {
			n.add(d.fromJSON(&v.Members[i].Name), d.fromJSON(&v.Members[i].Value))
		}
	case *hujson.Array:
		n.Kind = Sequence
		for i := range v.Elements {
			n.add(nil, d.fromJSON(&v.Elements[i]))
		}
	case hujson.Literal:
		n.value, n.isText = v.String(), v.Kind() == '"'
	}
	return n
}

type jsonSyntax struct{}

// spell keeps the spelling of a value that comes from another JSON text, and so its legacy bytes.
func (jsonSyntax) spell(scalar *Node, _ bool) string {
	switch {
	case scalar.doc != nil:
		return scalar.Raw()
	case scalar.isText:
		return jsonio.Quote(scalar.value)
	}
	return scalar.value
}

// A jsonStyle says how values are laid out. Without a unit of indentation they are on one line.
type jsonStyle struct{ unit, space, lineEnd string }

func styleOf(d *Document) jsonStyle {
	style := jsonStyle{unit: "  ", space: " ", lineEnd: span.LineEnd(d.Text)}
	if members := d.Root().Members(); len(members) > 0 {
		style.unit, _ = d.indentAt(members[0].KeyStart())
		if d.Text[members[0].start-1] == ':' {
			style.space = ""
		}
	}
	return style
}

func (s jsonStyle) onOneLine() jsonStyle {
	s.unit = ""
	return s
}

// entry spells a child of a collection for a line with an indentation.
func (s jsonStyle) entry(parent Kind, n *Node, indent string) string {
	if parent == Mapping {
		return jsonio.Quote(n.Key) + ":" + s.space + s.value(n, indent)
	}
	return s.value(n, indent)
}

func (s jsonStyle) value(n *Node, indent string) string {
	if n.Kind == Scalar {
		return jsonSyntax{}.spell(n, true)
	}
	brackets, entries := "[]", make([]string, len(n.children))
	if n.Kind == Mapping {
		brackets = "{}"
	}
	for i, child := range n.children {
		entries[i] = s.entry(n.Kind, child, indent+s.unit)
	}
	if s.unit == "" || len(entries) == 0 {
		return brackets[:1] + strings.Join(entries, ","+s.space) + brackets[1:]
	}
	newLine := s.lineEnd + indent + s.unit
	return brackets[:1] + newLine + strings.Join(entries, ","+newLine) + s.lineEnd + indent + brackets[1:]
}

func (jsonSyntax) insert(parent *Node, index int, added *Node) ([]span.Change, bool) {
	style := styleOf(parent.doc)
	if len(parent.children) > 0 {
		return insertInBrackets(parent, index, style.space, func(indent string, startsLine bool) string {
			if !startsLine || added.isOneLine {
				return style.onOneLine().entry(parent.Kind, added, "")
			}
			return style.entry(parent.Kind, added, indent)
		}), true
	}
	closing := parent.end - 1
	if style.unit == "" {
		return []span.Change{{Start: closing, End: closing, Text: style.entry(parent.Kind, added, "")}}, true
	}
	outer, _ := parent.doc.indentAt(parent.start)
	inner := outer + style.unit
	text := style.lineEnd + inner + style.entry(parent.Kind, added, inner) + style.lineEnd + outer
	return []span.Change{{Start: parent.contentEnd(), End: closing, Text: text}}, true
}

func (jsonSyntax) remove(parent *Node, isRemoved []bool) ([]span.Change, bool) {
	return removeInBrackets(parent, isRemoved), true
}

// replace keeps an array on one line if it was.
func (jsonSyntax) replace(old, added *Node) (span.Change, bool) {
	style := styleOf(old.doc)
	if old.Kind == Sequence && !strings.Contains(old.Raw(), "\n") {
		style = style.onOneLine()
	}
	indent, _ := old.doc.indentAt(old.start)
	return span.Change{Start: old.start, End: old.end, Text: style.value(added, indent)}, true
}
