// Package doc is one tree for JSON, YAML, TOML and any text that has strings in it. A node knows where it is written.
// An edit changes only the bytes that it must, and knows what it means, so that the new text can be checked.
//
// A node that is absent is nil, and reads as empty. So a caller need not check each step of a look-up.
package doc

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/text/span"
)

// Format reads a text. Its error says why the text is not of that format.
type Format func(text string) (*Document, error)

// Document is a text with its tree. It is not safe for concurrent use.
type Document struct {
	Text string
	// Roots has one node, unless it is a YAML file with several documents or none.
	Roots []*Node

	format Format
	syntax syntax
	lines  span.Lines
	// scalars are the keys and values in the order of the text, once At has needed them.
	scalars []*Node
}

// A syntax writes the changes to a collection. It reports false for a layout that it cannot be sure of.
type syntax interface {
	// spell returns a scalar as it is written.
	spell(scalar *Node, inFlow bool) string
	insert(parent *Node, index int, added *Node) ([]span.Change, bool)
	remove(parent *Node, isRemoved []bool) ([]span.Change, bool)
	replace(old, added *Node) (span.Change, bool)
}

// Root returns the first of Roots.
func (d *Document) Root() *Node {
	if d == nil || len(d.Roots) == 0 {
		return nil
	}
	return d.Roots[0]
}

// Kind is the kind of a node.
type Kind int

// The kinds.
const (
	Scalar Kind = iota
	Mapping
	Sequence
)

// Node is a value.
type Node struct {
	Kind Kind
	// Key is the name under which its mapping has it.
	Key    string
	Parent *Node
	// Tag is YAML's, if the file gives one, such as "!reference".
	Tag string

	value string
	// isText tells a string from a number, a boolean and null.
	isText   bool
	comment  string
	children []*Node
	// byKey indexes the children of a large mapping.
	byKey map[string]*Node
	// target is what an alias of YAML stands for.
	target *Node
	key    *Node
	index  int

	doc        *Document
	start, end int
	isFlow     bool
	// isOneLine asks that a new collection is written on one line.
	isOneLine bool
	yaml      *yaml.Node
	located   *span.String
	// header is where the [header] of a TOML table starts, plus one. It is 0 for a table that has none.
	header int
}

func (n *Node) add(key, child *Node) {
	child.Parent, child.index, child.key = n, len(n.children), key
	if key != nil {
		child.Key, key.Parent = key.value, child
	}
	n.children = append(n.children, child)
	const few = 16
	if n.Kind == Mapping && len(n.children) == few {
		n.byKey = map[string]*Node{}
		for _, earlier := range n.children {
			n.byKey[earlier.Key] = earlier
		}
	} else if n.byKey != nil {
		n.byKey[child.Key] = child
	}
}

// Resolved returns what an alias stands for, and any other node itself.
func (n *Node) Resolved() *Node {
	if n != nil && n.target != nil {
		return n.target
	}
	return n
}

// Is reports whether the node exists and is of a kind.
func (n *Node) Is(kind Kind) bool { return n != nil && n.Resolved().Kind == kind }

// Value returns a scalar as text, also a number or a boolean.
func (n *Node) Value() string {
	if n == nil {
		return ""
	}
	return n.Resolved().value
}

// Text returns a string, and "" for any other value.
func (n *Node) Text() string {
	if n == nil || !n.Resolved().isText {
		return ""
	}
	return n.Value()
}

// Children returns the members of a mapping or the items of a sequence.
func (n *Node) Children() []*Node {
	if n == nil {
		return nil
	}
	return n.Resolved().children
}

// Members returns the members of a mapping, and nothing for another node.
func (n *Node) Members() []*Node {
	if !n.Is(Mapping) {
		return nil
	}
	return n.Children()
}

// Items returns the items of a sequence. Any other value is its own only item.
func (n *Node) Items() []*Node {
	if n == nil || n.Is(Sequence) {
		return n.Children()
	}
	return []*Node{n}
}

// Index returns the node's place among the children of its parent.
func (n *Node) Index() int { return n.index }

// Get follows keys through mappings, aliases and merges with "<<". Of a repeated key the last counts.
func (n *Node) Get(keys ...string) *Node {
	for _, key := range keys {
		n = n.lookUp(key, nil)
	}
	return n
}

func (n *Node) lookUp(key string, seen map[*Node]bool) *Node {
	if n = n.Resolved(); !n.Is(Mapping) || seen[n] {
		return nil
	}
	if own := n.member(key); own != nil || n.yaml == nil {
		return own
	}
	for _, merged := range n.member("<<").Items() {
		if seen == nil {
			seen = map[*Node]bool{}
		}
		seen[n] = true
		if found := merged.lookUp(key, seen); found != nil {
			return found
		}
	}
	return nil
}

func (n *Node) member(key string) *Node {
	if n.byKey != nil {
		return n.byKey[key]
	}
	for _, child := range slices.Backward(n.children) {
		if child.Key == key {
			return child
		}
	}
	return nil
}

// Path returns the keys that lead to the node. Items of sequences add none.
func (n *Node) Path() (keys []string) {
	for ; n != nil; n = n.Parent {
		if n.key != nil {
			keys = append(keys, n.Key)
		}
	}
	slices.Reverse(keys)
	return keys
}

// Start returns the offset of the value's first byte.
func (n *Node) Start() int {
	if n == nil {
		return 0
	}
	return n.start
}

// KeyStart returns the offset of a member's name, and for any other value its Start.
func (n *Node) KeyStart() int {
	if n != nil && n.key != nil {
		return n.key.start
	}
	return n.Start()
}

// End returns the offset after the value's last byte.
func (n *Node) End() int {
	if n == nil {
		return 0
	}
	if n.end == 0 && n.yaml != nil {
		n.end = n.endInYAML()
	}
	return n.end
}

// Raw returns the value as it is written.
func (n *Node) Raw() string {
	if n == nil {
		return ""
	}
	return n.doc.Text[n.start:max(n.start, n.End())]
}

// Line returns the line on which the member or the value starts, from 1. It is 0 for a node that is absent.
func (n *Node) Line() int {
	if n == nil {
		return 0
	}
	if n.doc.lines == nil {
		n.doc.lines = span.LinesOf(n.doc.Text)
	}
	return n.doc.lines.At(n.KeyStart())
}

// Offset returns where a byte of a scalar's value is written.
func (n *Node) Offset(at int) int {
	if s := n.Resolved().locate(); s != nil {
		return s.Offset(at)
	}
	return n.Start()
}

// IndexOf is the reverse of Offset.
func (n *Node) IndexOf(offset int) int {
	if s := n.Resolved().locate(); s != nil {
		return s.Index(offset)
	}
	return 0
}

// locate returns where the bytes of a scalar are written, or nil.
func (n *Node) locate() *span.String {
	if n == nil || n.Kind != Scalar || n.doc == nil {
		return nil
	}
	if n.located == nil {
		if s, ok := n.read(); ok {
			n.located = &s
		}
	}
	return n.located
}

func (n *Node) read() (span.String, bool) {
	text := n.doc.Text
	switch {
	case n.yaml != nil:
		return span.YAML(text, n.yaml, n.start)
	case !n.isText || !strings.ContainsAny(text[n.start:n.start+1], `"'`):
		return span.Plain(text, n.start, n.end), true
	case strings.HasPrefix(text[n.start:n.end], `"""`) || text[n.start] == '\'':
		return readTOMLString(text, n)
	}
	return span.JSON(text, n.start, n.end)
}

// At returns the scalar that is written at an offset, and whether it is the key of its Parent. Elsewhere, as in a
// comment, it returns nil.
func (d *Document) At(offset int) (scalar *Node, isKey bool) {
	if d.scalars == nil {
		for _, root := range d.Roots {
			root.Walk(func(n *Node) {
				if n.key != nil {
					d.scalars = append(d.scalars, n.key)
				}
				if n.Kind == Scalar && n.target == nil {
					d.scalars = append(d.scalars, n)
				}
			})
		}
		slices.SortStableFunc(d.scalars, func(a, b *Node) int { return a.start - b.start })
	}
	i, _ := slices.BinarySearchFunc(d.scalars, offset+1, func(n *Node, after int) int { return n.start - after })
	if i == 0 {
		return nil, false
	}
	scalar = d.scalars[i-1]
	if offset >= scalar.End() || scalar.yaml != nil && offset < scalar.Offset(0) {
		return nil, false
	}
	return scalar, scalar.Parent != nil && scalar.Parent.key == scalar
}

// Plain is the Format of a text that is one string.
func Plain(text string) (*Document, error) {
	d := &Document{Text: text, format: Plain}
	d.Roots = []*Node{d.scalar(span.Plain(text, 0, len(text)))}
	return d, nil
}

// Strings returns the Format whose root is the sequence of the strings that read finds, in the order of the text.
func Strings(read func(text string) []span.String) Format {
	var format Format
	format = func(text string) (*Document, error) {
		d := &Document{Text: text, format: format}
		root := &Node{Kind: Sequence, doc: d, end: len(text)}
		for _, s := range read(text) {
			root.add(nil, d.scalar(s))
		}
		d.Roots = []*Node{root}
		return d, nil
	}
	return format
}

func (d *Document) scalar(s span.String) *Node {
	return &Node{doc: d, value: s.Value, isText: true, start: s.Start, end: s.End, located: &s}
}
