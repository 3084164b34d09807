package graph

import (
	"iter"

	"yarn2bun/internal/graph/keytree"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
)

// Held is the package at a key.
type Held struct {
	*Package
	// Path is a local tarball's path as Bun spells it.
	Path    string
	Bundled bool
}

// Keys are the places of the packages in bun.lock.
type Keys = keytree.Tree[Held]

// Place is one of the Keys.
type Place = keytree.Place[Held]

// Places yields every package at every place from which it looks for dependencies.
func (g *Graph) Places() iter.Seq2[*Package, *Place] {
	return func(yield func(*Package, *Place) bool) {
		if !yield(g.Root(), g.Keys.Top) {
			return
		}
		for _, member := range g.Members {
			isIt := func(held Held) bool { return held.Package == member }
			if !yield(member, g.Keys.Member(member.Name, isIt)) {
				return
			}
		}
		for _, at := range g.Keys.Places {
			if at.Held.Workspace == nil && !yield(at.Held.Package, at) {
				return
			}
		}
	}
}

// UnmetPeer is a required peer, and what it finds at the first key where that is not within its range.
type UnmetPeer struct {
	*Edge
	Found *Package
}

// UnmetPeers returns each such peer once.
func (g *Graph) UnmetPeers() (unmet []UnmetPeer) {
	isListed := map[*Edge]bool{}
	for p, at := range g.Places() {
		edges := g.Edges(p)
		for i := range edges {
			e := &edges[i]
			if e.Group != Peer || isListed[e] {
				continue
			}
			var held *Package
			if found := at.Find(g.NameOf(e)); found != nil {
				held = found.Held.Package
			}
			if held == nil || !held.MeetsPeer(g.PeerRange(e)) {
				isListed[e] = true
				unmet = append(unmet, UnmetPeer{e, held})
			}
		}
	}
	return unmet
}

// PeerRange returns a placed peer's range, or nil if it is no version range.
func (g *Graph) PeerRange(e *Edge) semver.Range {
	rng, _ := specifier.Catalog(g.Layout.Catalogs, g.NameOf(e), e.Range)
	return g.Ranges.Get(specifier.Plain(rng))
}

// MeetsPeer reports whether the package is within a peer's range.
func (p *Package) MeetsPeer(rng semver.Range) bool {
	return specifier.MeetsPeer(rng, p.Kind, p.Semver())
}
