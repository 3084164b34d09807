package doc

import (
	"slices"

	"yarn2bun/internal/text/span"
)

// Edit is some changes of a document's text, and what they are meant to do to its tree.
type Edit struct {
	Changes []span.Change
	// IsImpossible means that the style of the place cannot hold what was meant. There are no Changes then.
	IsImpossible bool
	// At is the offset of the place.
	At int

	node *Node
	// inner are changes of the node's value.
	inner []span.Change
	// replacement takes the node's place.
	replacement *Node
	// added becomes the node's child at index.
	added   *Node
	index   int
	removed []*Node
}

// Text returns a new string.
func Text(value string) *Node { return &Node{value: value, isText: true} }

// Literal returns a new number or boolean.
func Literal(written string) *Node { return &Node{value: written} }

// List returns a new sequence.
func List(items ...*Node) *Node {
	n := &Node{Kind: Sequence}
	for _, item := range items {
		n.add(nil, item)
	}
	return n
}

// Map returns a new mapping. Its members come from Named.
func Map(members ...*Node) *Node {
	n := &Node{Kind: Mapping}
	for _, member := range members {
		n.add(Text(member.Key), member)
	}
	return n
}

// Named returns a new value as the member of a mapping.
func (n *Node) Named(key string) *Node {
	member := *n
	member.Key = key
	return &member
}

// Commented returns a new scalar with a comment after it, which only YAML's block style writes.
func (n *Node) Commented(comment string) *Node {
	n.comment = comment
	return n
}

// Change changes the value of a scalar. Changes has one for each, unless the scalar had to be quoted anew.
func (n *Node) Change(inner ...span.Change) Edit {
	n = n.Resolved()
	e := Edit{node: n, At: n.Start(), IsImpossible: len(inner) > 0}
	if s := n.locate(); s != nil && len(inner) > 0 {
		changes, fits := s.Outward(inner)
		e.Changes, e.IsImpossible, e.At = changes, !fits, s.Offset(inner[0].Start)
		for _, c := range inner {
			e.inner = append(e.inner, c.Narrow(s.Value))
		}
	}
	return e
}

// Set gives a string another value, in the style that it has.
func (n *Node) Set(value string) Edit { return n.Change(span.Change{End: len(n.Value()), Text: value}) }

// Rename gives a member another key.
func (n *Node) Rename(key string) Edit { return n.key.Set(key) }

// Replace puts a new value in place of the node.
func (n *Node) Replace(value *Node) Edit {
	e := Edit{node: n, replacement: value, At: n.start, IsImpossible: true}
	if n.doc.syntax == nil {
		return e
	}
	if change, ok := n.doc.syntax.replace(n, value); ok {
		e.Changes, e.IsImpossible = []span.Change{change}, false
	}
	return e
}

// Insert puts a new item or member before the child at an index, or after the last.
func (n *Node) Insert(index int, value *Node) Edit {
	n = n.Resolved()
	e := Edit{node: n, added: value, index: index, At: n.start, IsImpossible: true}
	if n.doc.syntax == nil || n.Kind == Scalar {
		return e
	}
	if changes, ok := n.doc.syntax.insert(n, index, value); ok {
		e.Changes, e.IsImpossible, e.At = changes, false, changes[0].Start
	}
	return e
}

// Append is Insert after the last child.
func (n *Node) Append(value *Node) Edit { return n.Insert(len(n.Children()), value) }

// Remove takes members and items out of their collections. Those of one collection must be removed in one call.
func Remove(nodes ...*Node) Edit {
	var e Edit
	var parents []*Node
	marks := map[*Node][]bool{}
	for _, n := range nodes {
		if n == nil || n.Parent == nil {
			continue
		}
		if marks[n.Parent] == nil {
			marks[n.Parent], parents = make([]bool, len(n.Parent.children)), append(parents, n.Parent)
		}
		marks[n.Parent][n.index], e.removed = true, append(e.removed, n)
	}
	for _, parent := range parents {
		changes, ok := []span.Change(nil), false
		if e.At = e.removed[0].KeyStart(); parent.doc.syntax != nil {
			changes, ok = parent.doc.syntax.remove(parent, marks[parent])
		}
		if !ok {
			return Edit{At: e.At, IsImpossible: true}
		}
		e.Changes = append(e.Changes, changes...)
	}
	return e
}

// Prune is Remove, but takes out a collection as a whole if nothing else would be left in it.
func Prune(nodes ...*Node) Edit {
	nodes = slices.DeleteFunc(slices.Clone(nodes), func(n *Node) bool { return n == nil || n.Parent == nil })
	counts, isRemoved := map[*Node]int{}, map[*Node]bool{}
	for i := 0; i < len(nodes); i++ {
		n, parent := nodes[i], nodes[i].Parent
		if isRemoved[n] {
			continue
		}
		isRemoved[n] = true
		if counts[parent]++; counts[parent] == len(parent.children) && parent.Parent != nil {
			nodes = append(nodes, parent)
		}
	}
	return Remove(slices.DeleteFunc(nodes, func(n *Node) bool { return isRemoved[n.Parent] })...)
}

// Change returns the edit for a change of the text itself. Within a scalar it changes that one's value.
// Elsewhere it is meant to change no value, as in a comment.
func (d *Document) Change(c span.Change) Edit {
	if scalar, _ := d.At(c.Start); scalar != nil {
		return scalar.Change(span.Change{Start: scalar.IndexOf(c.Start), End: scalar.IndexOf(c.End), Text: c.Text})
	}
	return Edit{Changes: []span.Change{c}, At: c.Start}
}

// OnOneLine returns a new collection that JSON writes on one line.
func (n *Node) OnOneLine() *Node {
	n.isOneLine = true
	return n
}
