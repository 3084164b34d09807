package doc

import (
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/text/span"
)

// TOML is the Format of a TOML file. A table is one mapping, even if it is spelled in parts.
func TOML(text string) (*Document, error) {
	masked := []byte(textfile.MaskLegacy(text))
	var nothing struct{}
	if err := toml.Unmarshal(masked, &nothing); err != nil {
		return nil, err
	}
	d := &Document{Text: text, format: TOML, syntax: tomlSyntax{}}
	root := &Node{Kind: Mapping, doc: d, end: len(text)}
	d.Roots = []*Node{root}
	var parser unstable.Parser
	table := root
	for parser.Reset(masked); parser.NextExpression(); {
		e := parser.Expression()
		if e.Kind == unstable.KeyValue {
			d.readSetting(table, e)
			continue
		}
		parent, key := d.readKey(root, e)
		if e.Kind == unstable.ArrayTable {
			list := parent.child(key, Sequence)
			table = &Node{Kind: Mapping, doc: d, start: key.start, end: key.end}
			list.add(nil, table)
		} else {
			table = parent.child(key, Mapping)
		}
		table.header = span.LineStart(text, key.start) + 1
	}
	return d, parser.Error()
}

// child returns the member with a key, which it adds if there is none.
func (n *Node) child(key *Node, kind Kind) *Node {
	if n.member(key.value) == nil {
		n.add(key, &Node{Kind: kind, doc: n.doc, start: key.start, end: key.end})
	}
	return n.member(key.value)
}

// readKey returns the last part of a dotted key, and the table that the other parts lead to.
func (d *Document) readKey(table *Node, e *unstable.Node) (parent, key *Node) {
	for parts := e.Key(); parts.Next(); {
		if key != nil {
			if table = table.child(key, Mapping); table.Kind == Sequence && len(table.children) > 0 {
				table = table.children[len(table.children)-1]
			}
		}
		part := parts.Node()
		start := int(part.Raw.Offset)
		key = &Node{doc: d, value: string(part.Data), isText: true, start: start, end: start + int(part.Raw.Length)}
	}
	return table, key
}

func (d *Document) readSetting(table *Node, e *unstable.Node) *Node {
	parent, key := d.readKey(table, e)
	value := d.readValue(e.Value(), d.skipSpace(d.skipSpace(key.end)+len("=")))
	parent.add(key, value)
	return value
}

func (d *Document) readValue(value *unstable.Node, start int) *Node {
	n := &Node{doc: d, start: start, end: start + len(value.Data), value: string(value.Data), isFlow: true}
	switch value.Kind {
	case unstable.String:
		n.isText, n.end = true, start+int(value.Raw.Length)
		return n
	case unstable.Array:
		n.Kind = Sequence
	case unstable.InlineTable:
		n.Kind = Mapping
	default:
		return n
	}
	at := start + 1
	for children := value.Children(); children.Next(); {
		var child *Node
		if n.Kind == Mapping {
			child = d.readSetting(n, children.Node())
		} else {
			child = d.readValue(children.Node(), d.skipSpace(at))
			n.add(nil, child)
		}
		at = max(child.end, child.comma()+1)
	}
	n.value, n.end = "", min(d.skipSpace(at)+1, len(d.Text))
	return n
}

// readTOMLString reads a literal string, or one of several lines that uses no escape.
func readTOMLString(text string, n *Node) (span.String, bool) {
	quote := text[n.start : n.start+1]
	size := len(quote)
	if strings.HasPrefix(text[n.start:n.end], strings.Repeat(quote, 3)) {
		size = 3
	}
	start := n.end - size - len(n.value)
	if start < n.start+size || textfile.MaskLegacy(text[start:n.end-size]) != n.value {
		return span.String{}, false
	}
	b := span.NewBuilder(text, start)
	b.Copy(start, n.end-size)
	return b.String(func(added string) (string, bool) { return added, !strings.ContainsAny(added, quote+"\\\n") }), true
}

type tomlSyntax struct{}

func (tomlSyntax) spell(scalar *Node, _ bool) string {
	if scalar.isText {
		return jsonio.Quote(scalar.value)
	}
	return scalar.value
}

func (s tomlSyntax) inFlow(n *Node) string {
	return inFlow(s, n, func(key string) string { return tomlKey(key) }, " = ")
}

// tomlKey joins the parts with dots, and quotes those that have more than letters.
func tomlKey(parts ...string) string {
	isLetter := func(r rune) bool { return ('a' <= r && r <= 'z') || ('A' <= r && r <= 'Z') }
	spelled := slices.Clone(parts)
	for i, part := range parts {
		if strings.TrimFunc(part, isLetter) != "" {
			spelled[i] = jsonio.Quote(part)
		}
	}
	return strings.Join(spelled, ".")
}

// insert writes a member under the nearest header, or else beside the dotted keys of its section, or else under a
// header of its own. A new mapping with one member becomes part of the key, unless it is to be on one line.
func (s tomlSyntax) insert(parent *Node, index int, added *Node) ([]span.Change, bool) {
	if parent.Kind == Sequence {
		return insertInFlow(parent, index, s.inFlow(added)), parent.isFlow
	} else if parent.isFlow {
		return insertInFlow(parent, index, tomlKey(added.Key)+" = "+s.inFlow(added)), true
	}
	key := []string{added.Key}
	for added.Kind == Mapping && len(added.children) == 1 && !added.isOneLine {
		added = added.children[0]
		key = append(key, added.Key)
	}
	table, section := parent, parent
	for ; table.header == 0 && table.Parent != nil; section, table = table, table.Parent {
		key = append([]string{table.Key}, key...)
	}
	text, lineEnd := parent.doc.Text, span.LineEnd(parent.doc.Text)
	at, lines := len(text), tomlKey(key...)+" = "+s.inFlow(added)+lineEnd
	switch {
	case table == parent && index > 0 && parent.children[index-1].isFlow:
		at = span.NextLine(text, parent.children[index-1].end)
	case table.header > 0:
		at = span.NextLine(text, table.header-1)
	case len(key) == 1 && text != "": // it must stand above all tables
		at, lines = 0, lines+lineEnd
	case len(key) == 1:
	case section != table && !strings.HasPrefix(strings.TrimSpace(text[span.LineStart(text, section.start):]), "["):
		at = span.LineStart(text, section.start)
	default:
		last := len(key) - 1
		if lines = "[" + tomlKey(key[:last]...) + "]" + lineEnd + tomlKey(key[last]) + " = " + s.inFlow(added) + lineEnd; text != "" {
			lines = lineEnd + lines
		}
	}
	if at > 0 && text[at-1] != '\n' {
		lines = lineEnd + lines
	}
	return []span.Change{{Start: at, End: at, Text: lines}}, true
}

func (tomlSyntax) remove(parent *Node, isRemoved []bool) (changes []span.Change, ok bool) {
	if parent.isFlow {
		return removeInBrackets(parent, isRemoved), true
	}
	text := parent.doc.Text
	for i, child := range parent.children {
		if !isRemoved[i] {
			continue
		}
		child.Walk(func(n *Node) {
			if n.header > 0 {
				start := n.header - 1
				if start > 0 && isEmptyLine(text, span.LineStart(text, start-1)) {
					start = span.LineStart(text, start-1)
				}
				changes = append(changes, span.Change{Start: start, End: span.NextLine(text, n.header-1)})
			} else if n.isFlow && !n.Parent.isFlow {
				changes = append(changes, span.Change{Start: span.LineStart(text, n.KeyStart()), End: span.NextLine(text, n.end)})
			}
		})
	}
	return changes, len(changes) > 0
}

func (s tomlSyntax) replace(old, added *Node) (span.Change, bool) {
	return span.Change{Start: old.start, End: old.end, Text: s.inFlow(added)}, old.isFlow
}
