package bind

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
)

const suppliedDifferently = "%s takes %s from its dependents, which have different versions of it; " +
	"Bun gives it %s everywhere. Bring them to one version to keep it shared"

// preferSupplied binds again each dependency of p that is also its peer. Berry uses the dependent's copy if there is one.
func (y *berry) preferSupplied(p *graph.Package) {
	peers, _ := y.peers(p)
	edges := y.g.Edges(p)
	for i := range edges {
		e := &edges[i]
		if !has(peers, y.g.NameOf(e)) {
			continue
		}
		search := supplySearch{berry: y, edge: e, own: y.g.Package(e.To), isSeen: map[*graph.Package]bool{p: true}}
		search.above(p)
		switch copies := search.copies; {
		case len(copies) > 1:
			y.warnings.Addf(diag.OneEdgeSet, p.Source(), suppliedDifferently, p.RecordID(), y.g.NameOf(e), search.own.Label())
		case len(copies) == 1 && copies[0] != search.own:
			e.To, e.Resolution = copies[0].ID, ""
		}
	}
}

// A supplySearch collects the copies that a dependency gets from the packages above it.
type supplySearch struct {
	*berry
	edge *graph.Edge
	// own is the copy that it falls back on.
	own    *graph.Package
	isSeen map[*graph.Package]bool
	copies []*graph.Package
}

func (s *supplySearch) above(child *graph.Package) {
	name := s.g.NameOf(s.edge)
	for _, id := range s.dependents.of(child) {
		parent := s.g.Package(id)
		peers, _ := s.peers(parent)
		switch supplied := s.dependency(parent, s.edge.Name); {
		case supplied != nil:
			s.add(supplied)
		case parent.Name == name:
			// Whether a workspace serves as the peer of its own dependency turns on Berry's linker.
			if parent.Workspace != nil {
				s.add(s.own)
			}
			s.add(parent)
		case !has(peers, name) || parent.Workspace != nil:
			s.add(s.own)
		case !s.isSeen[parent]: // it has the same peer, and passes on what it gets
			s.isSeen[parent] = true
			s.above(parent)
		}
	}
}

func (s *supplySearch) add(p *graph.Package) {
	if !slices.Contains(s.copies, p) {
		s.copies = append(s.copies, p)
	}
}
