// Package jsontree looks values up in JSON that may have comments, and says where they are written.
// A value that is absent or of another type reads as empty, so a caller need not check each step.
package jsontree

import (
	"slices"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/base/textfile"
)

// Node is a value in a text. The zero Node is a value that does not exist.
type Node struct {
	// Key is the name of an object's member.
	Key string

	source string
	value  *hujson.Value
	parent *hujson.Value
	index  int
}

// Parse returns the value that a text has, which does not exist if the text is no JSON.
func Parse(text string) Node {
	value, err := relaxed.Parse(textfile.MaskLegacy(text))
	if err != nil {
		return Node{}
	}
	return Node{source: text, value: &value}
}

// Exists reports whether the text has the value.
func (n Node) Exists() bool { return n.value != nil }

// Start returns the offset of the value's first byte.
func (n Node) Start() int {
	if n.value == nil {
		return 0
	}
	return n.value.StartOffset
}

// End returns the offset after the value's last byte.
func (n Node) End() int {
	if n.value == nil {
		return 0
	}
	return n.value.EndOffset
}

// Raw returns the value as it is written.
func (n Node) Raw() string { return n.source[n.Start():n.End()] }

// Text returns the value of a string.
func (n Node) Text() string {
	if n.value == nil || n.value.Value.Kind() != '"' {
		return ""
	}
	return n.value.Value.(hujson.Literal).String()
}

// Members returns the members of an object.
func (n Node) Members() (members []Node) {
	if n.value == nil || n.value.Value.Kind() != '{' {
		return nil
	}
	object := n.value.Value.(*hujson.Object)
	for i := range object.Members {
		m := &object.Members[i]
		key := Node{value: &m.Name}.Text()
		members = append(members, Node{Key: key, source: n.source, value: &m.Value, parent: n.value, index: i})
	}
	return members
}

// Items returns the items of an array. Any other value is its own only item.
func (n Node) Items() (items []Node) {
	if n.value == nil {
		return nil
	}
	array, isArray := n.value.Value.(*hujson.Array)
	if !isArray {
		return []Node{n}
	}
	for i := range array.Elements {
		items = append(items, Node{source: n.source, value: &array.Elements[i], parent: n.value, index: i})
	}
	return items
}

// Get follows keys into objects. Of a repeated key the last counts.
func (n Node) Get(keys ...string) Node {
	if len(keys) == 0 {
		return n
	}
	for _, member := range slices.Backward(n.Members()) {
		if member.Key == keys[0] {
			return member.Get(keys[1:]...)
		}
	}
	return Node{}
}

// KeyStart returns the offset of a member's name, and for any other value its Start.
func (n Node) KeyStart() int {
	if n.parent == nil || n.parent.Value.Kind() != '{' {
		return n.Start()
	}
	return n.parent.Value.(*hujson.Object).Members[n.index].Name.StartOffset
}

// Line returns the line on which the value starts, from 1.
func (n Node) Line() int { return strings.Count(n.source[:n.Start()], "\n") + 1 }
