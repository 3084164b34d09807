package hoist

import (
	"slices"

	"yarn2bun/internal/graph"
)

// A folder is one node_modules.
type folder struct {
	parent *folder
	owner  *child // nil at the top
	depth  int
	// children are in the order they were placed.
	children []*child
	// byNumber finds the children of the top folder, and byName those of another that has too many to search.
	byNumber []*child
	byName   map[graph.Name]*child

	// key and sorted are set when the tree is sorted, and listed when it has become the graph's keys.
	key    string
	sorted []*child
	listed *graph.Place
}

// A child is a name in a folder. It holds whatever its dependency is bound to, which for a peer may be nothing.
type child struct {
	*dep
	own *folder // nil unless something stays below it
	// isUnlinked marks a member whose name a dependency of the root has taken.
	isUnlinked bool
}

// A place is a child in its folder. The root has no child.
type place struct {
	in *folder
	*child
}

// resetAsTop makes f an empty top folder.
func (f *folder) resetAsTop(names int) *folder {
	*f = folder{byNumber: slices.Grow(f.byNumber[:0], names+1)[:names], children: slices.Grow(f.children[:0], names)}
	clear(f.byNumber)
	return f
}

// A pool hands out values from a few large allocations. After reset it hands out the same ones again, as they were left.
type pool[T any] struct {
	blocks [][]T
	used   int
}

func (p *pool[T]) reset() { p.used = 0 }

func (p *pool[T]) take() *T {
	const blockSize = 256
	if p.used == len(p.blocks)*blockSize {
		p.blocks = append(p.blocks, make([]T, blockSize))
	}
	p.used++
	return &p.blocks[(p.used-1)/blockSize][(p.used-1)%blockSize]
}

// folder returns where the package at the place starts looking.
func (p place) folder() *folder {
	if p.child != nil && p.own != nil {
		return p.own
	}
	return p.in
}

func (f *folder) child(name graph.Name) *child {
	if f.byNumber != nil {
		return f.byNumber[name]
	}
	if f.byName != nil {
		return f.byName[name]
	}
	for _, c := range f.children {
		if c.name == name {
			return c
		}
	}
	return nil
}

func (f *folder) add(c *child) {
	const searchable = 16
	f.children = append(f.children, c)
	switch {
	case f.byNumber != nil:
		f.byNumber[c.name] = c
	case f.byName != nil:
		f.byName[c.name] = c
	case len(f.children) > searchable:
		f.byName = map[graph.Name]*child{}
		for _, c := range f.children {
			f.byName[c.name] = c
		}
	}
}

// find returns the nearest package with a name, or nil.
func (f *folder) find(name graph.Name) *node {
	for ; f != nil; f = f.parent {
		if c := f.child(name); c != nil && c.to != nil {
			return c.to
		}
	}
	return nil
}

// isInside reports whether f or a folder above it belongs to n.
func (f *folder) isInside(n *node) bool {
	for ; f.owner != nil; f = f.parent {
		if f.owner.to == n {
			return true
		}
	}
	return false
}

// isInsideAs is isInside for n under one name.
func (f *folder) isInsideAs(n *node, name graph.Name) bool {
	for ; f.owner != nil; f = f.parent {
		if f.owner.to == n && f.owner.name == name {
			return true
		}
	}
	return false
}
