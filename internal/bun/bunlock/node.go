package bunlock

import (
	"fmt"
	"iter"
	"slices"

	"github.com/tailscale/hujson"

	"yarn2bun/pkg/model"
)

// A node is a JSON value in bun.lock. The zero node is one that the file lacks.
type node struct {
	value *hujson.Value
	// name is what a message calls the value.
	name string
}

func (n node) exists() bool { return n.value != nil }

// is reports whether the value is of a kind: '{', '[', '"', '0' for a number or 't' for true.
func (n node) is(kind hujson.Kind) bool { return n.exists() && n.value.Value.Kind() == kind }

// text returns a string's content, and "" for any other value.
func (n node) text() string {
	if !n.is('"') {
		return ""
	}
	return n.value.Value.(hujson.Literal).String()
}

// members yields the members of an object in order, and nothing for any other value.
func (n node) members() iter.Seq2[string, node] {
	return func(yield func(string, node) bool) {
		if !n.is('{') {
			return
		}
		members := n.value.Value.(*hujson.Object).Members
		for i := range members {
			key := node{value: &members[i].Name}.text()
			if !yield(key, node{&members[i].Value, key}) {
				return
			}
		}
	}
}

// get returns the first member with the key, which is the one that Bun reads.
func (n node) get(key string) node {
	for name, member := range n.members() {
		if name == key {
			return member
		}
	}
	return node{name: key}
}

// items returns the elements of an array, and nothing for any other value.
func (n node) items() []node {
	if !n.is('[') {
		return nil
	}
	elements := n.value.Value.(*hujson.Array).Elements
	items := make([]node, len(elements))
	for i := range elements {
		items[i] = node{&elements[i], n.name}
	}
	return items
}

// texts returns the strings of an array, or a lone string as a list of one.
func (n node) texts() (list []string) {
	for _, item := range append(n.items(), n) {
		if item.is('"') {
			list = append(list, item.text())
		}
	}
	return list
}

// pairs returns the members of an object whose values are strings.
func (n node) pairs() (pairs model.Pairs) {
	for name, member := range n.members() {
		if member.is('"') {
			pairs = append(pairs, model.Pair{Name: name, Value: member.text()})
		}
	}
	return pairs
}

// line returns the 1-based line on which a value starts, or 0 if the file lacks it.
func (r *reader) line(n node) int {
	if !n.exists() {
		return 0
	}
	before, _ := slices.BinarySearch(r.lineEnds, n.value.StartOffset)
	return before + 1
}

// faultf notes a reason for Bun to refuse the file. Inside an entry, the text continues a sentence about it.
func (r *reader) faultf(at node, format string, args ...any) {
	fault := Fault{Problem: BadSection, Line: r.line(at), Detail: fmt.Sprintf(format, args...)}
	if r.entry != nil {
		fault.Problem, fault.Key = BadEntry, r.entry.Key
		fault.Detail = fmt.Sprintf("the entry %q %s", r.entry.Key, fault.Detail)
	}
	r.lock.Faults = append(r.lock.Faults, fault)
}

// expect notes a fault if a value exists and is not of the kind. It reports whether it is of the kind.
func (r *reader) expect(n node, kind hujson.Kind) bool {
	if !n.exists() || n.is(kind) {
		return n.exists()
	}
	wanted := "a string"
	switch kind {
	case '{':
		wanted = "an object"
	case '[':
		wanted = "an array"
	}
	if r.entry != nil {
		r.faultf(n, "needs %s for %q", wanted, n.name)
	} else {
		r.faultf(n, "Bun needs %s for %q", wanted, n.name)
	}
	return false
}

// strictPairs reads an object that may have only strings.
func (r *reader) strictPairs(n node) model.Pairs {
	r.expect(n, '{')
	for _, member := range n.members() {
		r.expect(member, '"')
	}
	return n.pairs()
}

// strictTexts reads an array that may have only strings.
func (r *reader) strictTexts(n node) []string {
	r.expect(n, '[')
	for _, item := range n.items() {
		r.expect(item, '"')
	}
	return n.texts()
}
