// Package keytree looks dependencies up among the keys of a bun.lock, as Bun's loader and Node do.
//
// The key "a/b" is the place named b below the place a. A package at that key looks for a name
// below a/b, then below a, and then at the top.
package keytree

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
)

// Unlinked starts the keys below a workspace whose name a dependency of the root has taken.
const Unlinked = "./"

// Place is one key, and what it holds. The top level is the place with the key "".
type Place[T any] struct {
	Name string
	Held T

	parent *Place[T]
	below  *folder[T] // nil for most
}

// A folder is the places below one place.
type folder[T any] struct {
	// prefix starts each of their keys.
	prefix string
	// places are in the order of their names.
	places []*Place[T]
	// byHash is for the top, which has most places. It is a hash table with open addressing, of positions plus one.
	byHash []int32
}

var seed = maphash.MakeSeed()

// slot returns the place of a name in byHash, which is 0 if the folder lacks the name.
func (f *folder[T]) slot(name string) *int32 {
	for i := maphash.String(seed, name); ; i++ {
		if slot := &f.byHash[i&uint64(len(f.byHash)-1)]; *slot == 0 || f.places[*slot-1].Name == name {
			return slot
		}
	}
}

// Tree is all the places.
type Tree[T any] struct {
	Top *Place[T]
	// Places are in the order of bun.lock: by depth, parent and name.
	Places []*Place[T]

	store    []Place[T]
	unlinked map[string]*Place[T] // by the workspace's name
}

// New returns an empty tree for up to size places.
func New[T any](size int) *Tree[T] {
	return &Tree[T]{
		Top:      &Place[T]{below: &folder[T]{byHash: make([]int32, 1<<bits.Len(uint(size+size/4)))}},
		Places:   make([]*Place[T], 0, size),
		store:    make([]Place[T], 0, size),
		unlinked: map[string]*Place[T]{},
	}
}

// Add makes a place. Places must be added in the order of bun.lock, so that those of one parent come together.
func (t *Tree[T]) Add(parent *Place[T], name string, held T) *Place[T] {
	t.store = append(t.store, Place[T]{Name: name, Held: held, parent: parent})
	p := &t.store[len(t.store)-1]
	t.Places = append(t.Places, p)

	if parent.below == nil {
		parent.below = &folder[T]{prefix: parent.Key() + "/"}
	}
	f := parent.below
	f.places = t.Places[len(t.Places)-len(f.places)-1:]
	if f.byHash != nil {
		*f.slot(name) = int32(len(f.places))
	}
	return p
}

// Member returns the place from which a workspace finds its dependencies.
// isIt tells whether what the plain key holds is that workspace.
func (t *Tree[T]) Member(name string, isIt func(T) bool) *Place[T] {
	if p := t.Top.child(name); p != nil && isIt(p.Held) {
		return p
	}
	return t.UnlinkedMember(name)
}

// UnlinkedMember returns the place of a workspace that has no key of its own. It is not among the Places.
func (t *Tree[T]) UnlinkedMember(name string) *Place[T] {
	if t.unlinked[name] == nil {
		t.unlinked[name] = &Place[T]{Name: name, parent: t.Top, below: &folder[T]{prefix: Unlinked + name + "/"}}
	}
	return t.unlinked[name]
}

// Key returns the place's key in bun.lock.
func (p *Place[T]) Key() string {
	if p.below != nil {
		return strings.TrimSuffix(p.below.prefix, "/")
	}
	return p.Prefix() + p.Name
}

// Prefix returns what stands before the name in the place's key. It is "" for a plain key.
func (p *Place[T]) Prefix() string {
	if p.parent == nil {
		return ""
	}
	return p.parent.below.prefix
}

// Find returns the nearest place with the name, starting below p, or nil.
func (p *Place[T]) Find(name string) *Place[T] {
	for ; p != nil; p = p.parent {
		if found := p.child(name); found != nil {
			return found
		}
	}
	return nil
}

func (p *Place[T]) child(name string) *Place[T] {
	if p.below == nil {
		return nil
	}
	if p.below.byHash != nil {
		if position := *p.below.slot(name); position > 0 {
			return p.below.places[position-1]
		}
		return nil
	}
	byName := func(child *Place[T], name string) int { return strings.Compare(child.Name, name) }
	if i, isFound := slices.BinarySearchFunc(p.below.places, name, byName); isFound {
		return p.below.places[i]
	}
	return nil
}
