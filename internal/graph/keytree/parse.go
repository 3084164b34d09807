package keytree

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
)

// Item is a key as text, and what it holds.
type Item[T any] struct {
	Key  string
	Held T
}

// A splitKey is an item's key, taken apart.
type splitKey struct {
	parent, name string
	depth, item  int32
}

// Parse returns the tree of the items, or an error that names a malformed, repeated or parentless key.
func Parse[T any](items []Item[T]) (*Tree[T], error) {
	keys := make([]splitKey, len(items))
	for i, item := range items {
		var err error
		if keys[i], err = split(item.Key); err != nil {
			return nil, err
		}
		keys[i].item = int32(i)
	}
	slices.SortFunc(keys, compare)

	t := New[T](len(items))
	parent, parentKey := t.Top, ""
	for i, key := range keys {
		item := &items[key.item]
		if key.parent != parentKey {
			parent, parentKey = t.at(key.parent), key.parent
		}
		if parent == nil {
			return nil, fmt.Errorf("the key %q is below %q, which is not a key", item.Key, key.parent)
		}
		if i > 0 && compare(key, keys[i-1]) == 0 {
			return nil, fmt.Errorf("the key %q occurs twice", item.Key)
		}
		t.Add(parent, key.name, item.Held)
	}
	return t, nil
}

func split(text string) (key splitKey, err error) {
	for name := range specifier.LevelsSeq(strings.TrimPrefix(text, Unlinked)) {
		key.name = name
		key.depth++
	}
	parent, isLast := strings.CutSuffix(text, key.name)
	if !isLast || !specifier.ValidName(key.name) {
		return key, fmt.Errorf("the key %q does not end in a package's name", text)
	}
	key.parent = strings.TrimSuffix(parent, "/")
	return key, nil
}

// compare is the order of bun.lock.
func compare(a, b splitKey) int {
	if a.depth != b.depth {
		return cmp.Compare(a.depth, b.depth)
	}
	if a.parent != b.parent {
		return strings.Compare(a.parent, b.parent)
	}
	return strings.Compare(a.name, b.name)
}

// at returns the place with a key, or nil.
func (t *Tree[T]) at(key string) *Place[T] {
	p := t.Top
	rest, isUnlinked := strings.CutPrefix(key, Unlinked)
	for name := range specifier.LevelsSeq(rest) {
		if isUnlinked && p == t.Top {
			p = t.UnlinkedMember(name)
		} else if p = p.child(name); p == nil {
			return nil
		}
	}
	if p.Key() != key { // it has an empty level
		return nil
	}
	return p
}
