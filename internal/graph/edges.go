package graph

import (
	"iter"
	"slices"

	"yarn2bun/pkg/model"
)

// Group is the section of a manifest that declares a dependency.
type Group uint8

// The groups.
const (
	Prod Group = iota
	Dev
	Optional
	Peer
	OptionalPeer
)

var recordGroups = [...]model.Group{model.Prod, model.Dev, model.Optional, model.Peer, model.OptionalPeer}

// ParseGroup returns the group that a record names.
func ParseGroup(text model.Group) (group Group, ok bool) {
	i := slices.Index(recordGroups[:], text)
	return Group(i), i >= 0
}

// Record returns the group as records name it.
func (g Group) Record() model.Group { return recordGroups[g] }

// IsPeer reports whether the group is Peer or OptionalPeer.
func (g Group) IsPeer() bool { return g >= Peer }

// Field returns the field of package.json that lists the group.
func (g Group) Field() string {
	switch g {
	case Prod:
		return "dependencies"
	case Dev:
		return "devDependencies"
	case Optional:
		return "optionalDependencies"
	}
	return "peerDependencies"
}

// In returns the group's list in a manifest.
func (g Group) In(m *model.Manifest) model.Pairs {
	switch g {
	case Prod:
		return m.Dependencies
	case Dev:
		return m.DevDependencies
	case Optional:
		return m.OptionalDependencies
	}
	return m.PeerDependencies
}

// Edge is one dependency of a package. docs/records.md explains the fields.
type Edge struct {
	From ID
	// To is None for a peer without a copy, and for a member's optional dependency that Yarn did not lock.
	To    ID
	Name  Name
	Group Group

	Bundled, Unmet, MetInYarn bool

	Range      string
	Resolution string
}

// A span is the part of the graph's edges that belongs to one package.
type span struct{ start, end int32 }

// ReserveEdges makes room for n more edges.
func (g *Graph) ReserveEdges(n int) { g.edges = slices.Grow(g.edges, n) }

// EdgeCount returns at least the number of edges.
func (g *Graph) EdgeCount() int { return len(g.edges) }

// Edges returns a package's edges, which the caller may change in place. The slice is valid until an edge is added.
func (g *Graph) Edges(p *Package) []Edge { return g.edges[p.edges.start:p.edges.end:p.edges.end] }

// AllEdges yields each edge with its dependent, in the order of the packages.
func (g *Graph) AllEdges() iter.Seq2[*Package, *Edge] {
	return func(yield func(*Package, *Edge) bool) {
		for i := range g.Packages {
			p := &g.Packages[i]
			for j := p.edges.start; j < p.edges.end; j++ {
				if !yield(p, &g.edges[j]) {
					return
				}
			}
		}
	}
}

// AddEdge gives e.From one more edge. Unless that package had the last one added too, its span moves to the end first.
func (g *Graph) AddEdge(e Edge) {
	p := g.Package(e.From)
	if end := int32(len(g.edges)); p.edges.end != end {
		g.edges = append(g.edges, g.Edges(p)...)
		p.edges.start = end
	}
	g.edges = append(g.edges, e)
	p.edges.end = int32(len(g.edges))
}

// RemoveEdges removes those of a package's edges that are unwanted, and keeps the order of the rest.
func (g *Graph) RemoveEdges(p *Package, isUnwanted func(Edge) bool) {
	kept := slices.DeleteFunc(g.Edges(p), isUnwanted)
	p.edges.end = p.edges.start + int32(len(kept))
}

// NameOf returns the name that an edge's dependent imports.
func (g *Graph) NameOf(e *Edge) string { return g.Names.Text(e.Name) }
