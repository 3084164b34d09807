package hoist

import (
	"fmt"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
)

// Again is the remedy for edges and keys that do not fit together.
const Again = "pipe the stream through `hoist` after editing it"

const cannotLayOut = Again + `; if it is unedited, Bun cannot lay out these versions, so bring them to one under "resolutions"`

// Verify reports each dependency that would find another package than its edge names, and each key that nothing needs.
func Verify(g *graph.Graph) error {
	var faults diag.Errors
	for _, member := range g.Members {
		if g.Keys.Top.Find(member.Name) == nil || !specifier.ValidName(member.Name) {
			faults = append(faults, diag.Errorf(member.Source(), Again, "the workspace %s has no key", member.Name))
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
			case found == nil && e.To == graph.None:
			case found != nil && found.Held.ID == e.To:
				isNeeded[e.To.Index()] = true
			default:
				faults = append(faults, misplaced(g, e, at, found))
			}
		}
	}
	for i, at := range g.Keys.Places {
		if i > 0 && at.Name == g.Keys.Places[i-1].Name && at.Prefix() == g.Keys.Places[i-1].Prefix() {
			faults = append(faults, diag.Errorf(at.Held.Source(), Again, "the key %q occurs twice", at.Key()))
		}
		if p := at.Held.Package; p.Workspace == nil && !isNeeded[p.ID.Index()] {
			const cause = "no edge leads to %s, which has the key %q"
			faults = append(faults, diag.Errorf(p.Source(), Again, cause, p.RecordID(), at.Key()))
		}
	}
	return faults.Err()
}

func misplaced(g *graph.Graph, e *graph.Edge, at, found *graph.Place) *diag.Error {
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
