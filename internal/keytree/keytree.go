// Package keytree looks dependencies up among the keys of a bun.lock, as Bun's loader and Node do.
package keytree

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
)

// Unlinked starts the keys below a workspace whose name a dependency of the root has taken.
const Unlinked = "./"

// Item is a key, and what it holds.
type Item[T any] struct {
	Key  string
	Held T
}

// Place is an item in the tree. The top level is the place with the key "".
type Place[T any] struct {
	Item[T]
	Name string

	parentKey string
	depth     int
	parent    *Place[T]
	below     map[string]*Place[T]
}

// Tree is all the places.
type Tree[T any] struct {
	Top *Place[T]
	// Places are in the order of bun.lock: by depth, parent and name.
	Places []*Place[T]

	unlinked map[string]*Place[T] // by the workspace's name
}

// New returns the tree of the items, or an error that names a malformed, repeated or parentless key.
func New[T any](items []Item[T]) (*Tree[T], error) {
	t := &Tree[T]{Top: &Place[T]{}, Places: make([]*Place[T], len(items)), unlinked: map[string]*Place[T]{}}
	store := make([]Place[T], len(items))
	for i, item := range items {
		p := &store[i]
		p.Item, t.Places[i] = item, p
		for name := range specifier.LevelsSeq(strings.TrimPrefix(p.Key, Unlinked)) {
			p.Name = name
			p.depth++
		}
		parent, isLast := strings.CutSuffix(p.Key, p.Name)
		if p.parentKey = strings.TrimSuffix(parent, "/"); !isLast || !specifier.ValidName(p.Name) {
			return nil, fmt.Errorf("the key %q does not end in a package's name", p.Key)
		}
	}
	slices.SortFunc(t.Places, func(a, b *Place[T]) int {
		if a.depth != b.depth {
			return a.depth - b.depth
		} else if a.parentKey != b.parentKey {
			return cmp.Compare(a.parentKey, b.parentKey)
		}
		return cmp.Compare(a.Name, b.Name)
	})
	t.Top.below = make(map[string]*Place[T], len(items))
	parent := t.Top
	for _, p := range t.Places {
		if p.parentKey != parent.Key {
			parent = t.at(p.parentKey)
		}
		if p.parent = parent; parent == nil {
			return nil, fmt.Errorf("the key %q is below %q, which is not a key", p.Key, p.parentKey)
		} else if p.parent.below[p.Name] != nil {
			return nil, fmt.Errorf("the key %q occurs twice", p.Key)
		} else if p.parent.below == nil {
			p.parent.below = map[string]*Place[T]{}
		}
		p.parent.below[p.Name] = p
	}
	return t, nil
}

func (t *Tree[T]) at(key string) *Place[T] {
	p := t.Top
	rest, isUnlinked := strings.CutPrefix(key, Unlinked)
	for name := range specifier.LevelsSeq(rest) {
		if isUnlinked && p == t.Top {
			p = t.Member(name, func(T) bool { return false })
		} else if p = p.below[name]; p == nil {
			break
		}
	}
	return p
}

// Member returns the place from which a workspace finds its dependencies.
// isIt tells whether what the plain key holds is that workspace.
func (t *Tree[T]) Member(name string, isIt func(T) bool) *Place[T] {
	if p := t.Top.below[name]; p != nil && isIt(p.Held) {
		return p
	}
	if t.unlinked[name] == nil {
		t.unlinked[name] = &Place[T]{Item: Item[T]{Key: Unlinked + name}, Name: name, parent: t.Top}
	}
	return t.unlinked[name]
}

// Find returns the nearest place with the name, starting below p, or nil.
func (p *Place[T]) Find(name string) *Place[T] {
	for ; p != nil; p = p.parent {
		if found := p.below[name]; found != nil {
			return found
		}
	}
	return nil
}
