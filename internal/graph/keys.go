package graph

import (
	"fmt"
	"iter"

	"yarn2bun/internal/base/diag"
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

// HoistAgain is the remedy for edges and keys that do not fit together.
const HoistAgain = "pipe the stream through `hoist` after editing it"

const cannotLayOut = HoistAgain + `; if it is unedited, Bun cannot lay out these versions, so bring them to one under "resolutions"`

// Verify reports each dependency that would find another package than its edge names, and each key that nothing needs.
func (g *Graph) Verify() error {
	var faults diag.Errors
	for _, member := range g.Members {
		if g.Keys.Top.Find(member.Name) == nil || !specifier.ValidName(member.Name) {
			faults = append(faults, diag.Errorf(member.Source(), HoistAgain, "the workspace %s has no key", member.Name))
		}
	}
	isNeeded := make([]bool, len(g.Packages))
	for p, at := range g.Places() {
		edges := g.Edges(p)
		for i := range edges {
			e := &edges[i]
			if e.Group.IsPeer() {
				continue
			}
			found := at.Find(g.NameOf(e))
			switch {
			case found == nil && e.To == None:
			case found != nil && found.Held.ID == e.To:
				isNeeded[e.To.Index()] = true
			default:
				faults = append(faults, g.misplaced(e, at, found))
			}
		}
	}
	for i, at := range g.Keys.Places {
		if i > 0 && at.Name == g.Keys.Places[i-1].Name && at.Prefix() == g.Keys.Places[i-1].Prefix() {
			faults = append(faults, diag.Errorf(at.Held.Source(), HoistAgain, "the key %q occurs twice", at.Key()))
		}
		if p := at.Held.Package; p.Workspace == nil && !isNeeded[p.ID.Index()] {
			const cause = "no edge leads to %s, which has the key %q"
			faults = append(faults, diag.Errorf(p.Source(), HoistAgain, cause, p.RecordID(), at.Key()))
		}
	}
	return faults.Err()
}

func (g *Graph) misplaced(e *Edge, at, found *Place) *diag.Error {
	needs, finds := "", "nothing"
	if to := g.Package(e.To); to != nil {
		needs = to.RecordID()
	}
	if found != nil {
		finds = fmt.Sprintf("%s at %q", found.Held.RecordID(), found.Key())
	}
	from := g.Package(e.From)
	const cause = "%s needs %s, but from the key %q it finds %s"
	return diag.Errorf(from.SourceOf(g.NameOf(e)), cannotLayOut, cause, from.Label(), needs, at.Key(), finds)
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
