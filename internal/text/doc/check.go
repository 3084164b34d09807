package doc

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/text/span"
)

// Apply makes the edits, and reads the new text again. It reports false if that differs from the document in anything
// but what the edits mean.
func (d *Document) Apply(edits ...Edit) (string, bool) {
	m := meaning{inner: map[*Node][]span.Change{}, replaced: map[*Node]*Node{}, added: map[*Node][]Edit{}, removed: map[*Node]bool{}}
	var changes []span.Change
	for _, e := range edits {
		if e.IsImpossible {
			return "", false
		}
		for _, c := range e.Changes {
			changes = append(changes, c.Narrow(d.Text))
		}
		m.add(e)
	}
	if span.Overlap(changes) {
		return "", false
	}
	text := span.Apply(d.Text, changes)
	after, err := d.format(text)
	return text, err == nil && slices.EqualFunc(d.Roots, after.Roots, m.holds)
}

// A meaning is what some edits do to a tree.
type meaning struct {
	inner    map[*Node][]span.Change
	replaced map[*Node]*Node
	added    map[*Node][]Edit
	removed  map[*Node]bool
}

func (m meaning) add(e Edit) {
	switch {
	case e.inner != nil:
		m.inner[e.node] = append(m.inner[e.node], e.inner...)
	case e.replacement != nil:
		m.replaced[e.node] = e.replacement
	case e.added != nil:
		m.added[e.node] = append(m.added[e.node], e)
	}
	for _, n := range e.removed {
		m.removed[n] = true
	}
}

// holds reports whether got is what a node should be after the edits.
func (m meaning) holds(before, got *Node) bool {
	if replacement := m.replaced[before]; replacement != nil {
		before = replacement
	}
	switch {
	case before.Kind != got.Kind || (before.target == nil) != (got.target == nil) || before.Tag != got.Tag:
		return false
	case before.Kind == Scalar:
		value, ok := m.valueOf(before)
		// An unquoted word that was a number or null may well become a string.
		return ok && value == got.value && (before.isText == got.isText || m.inner[before] != nil && got.isText)
	}
	wanted, found := m.childrenOf(before), got.children
	if before.Kind == Mapping { // TOML may spell a table in parts, so the order of members is not compared
		found = slices.Clone(found)
		slices.SortStableFunc(wanted, func(a, b *Node) int { return strings.Compare(m.keyOf(a), m.keyOf(b)) })
		slices.SortStableFunc(found, func(a, b *Node) int { return strings.Compare(a.Key, b.Key) })
	}
	return slices.EqualFunc(wanted, found, func(a, b *Node) bool {
		return (before.Kind != Mapping || m.keyOf(a) == b.Key) && m.holds(a, b)
	})
}

func (m meaning) valueOf(scalar *Node) (string, bool) {
	changes := m.inner[scalar]
	if changes == nil {
		return scalar.value, true
	}
	if span.Overlap(changes) {
		return "", false
	}
	value := span.Apply(scalar.locate().Value, changes)
	if scalar.doc.syntax != nil {
		value = textfile.MaskLegacy(value)
	}
	return value, true
}

func (m meaning) keyOf(member *Node) string {
	if m.inner[member.key] == nil {
		return member.Key
	}
	key, _ := m.valueOf(member.key)
	return key
}

func (m meaning) childrenOf(n *Node) (children []*Node) {
	added := m.added[n]
	slices.SortStableFunc(added, func(a, b Edit) int { return a.index - b.index })
	for i := 0; i <= len(n.children); i++ {
		for ; len(added) > 0 && added[0].index == i; added = added[1:] {
			children = append(children, added[0].added)
		}
		if i < len(n.children) && !m.removed[n.children[i]] {
			children = append(children, n.children[i])
		}
	}
	return children
}
