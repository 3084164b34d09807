package stream

import (
	"fmt"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/keytree"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Placed is the graph and the keys of a stream that hoist has seen, checked against each other.
type Placed struct {
	*Packages
	Layout *model.Layout
	// Workspaces are those of bun.lock: the root, then the members by path.
	Workspaces []*Package
	// Edges are by the Index of their dependent.
	Edges [][]*model.Edge
	Tree  *keytree.Tree[Held]

	ranges semver.Ranges
}

// Held is the package at a key.
type Held struct {
	*Package
	Path    string
	Bundled bool
}

// Place is a key of a Placed.
type Place = keytree.Place[Held]

const hoistAgain = "pipe the stream through `hoist` after editing it"

// Placed returns the placed graph, or an error if any dependency would find another package than its edge names.
func (s *Stream) Placed() (*Placed, error) {
	index := s.Packages()
	if s.Layout == nil || s.Settings == nil || index.Root() == nil {
		return nil, diag.Errorf(model.Source{}, "put `hoist` before this command, as in `ylparse yarn.lock | hoist | bunemit`", "the stream has no layout, settings or root workspace")
	}
	for _, named := range s.Layout.Names {
		if p := index.Get(named.Name); p != nil {
			p.Name = named.Value
		}
	}
	held := make([]keytree.Item[Held], len(s.Keys))
	hasKey := make([]bool, len(index.All))
	for i, key := range s.Keys {
		p := index.Get(key.ID)
		if p == nil || p.Workspace == nil && (p.Meta == nil || p.Kind == model.KindUnpinned || p.Kind == model.KindUnsupported) {
			return nil, diag.Errorf(model.Source{}, hoistAgain, "the key %q holds %s, which lacks an installable entry or a meta record", key.Key, key.ID)
		}
		held[i], hasKey[p.Index] = keytree.Item[Held]{Key: key.Key, Held: Held{p, key.Path, key.Bundled}}, true
	}
	for i, e := range s.Edges {
		if (i == 0 || e.From != s.Edges[i-1].From) && index.Get(e.From) == nil {
			return nil, diag.Errorf(model.Source{}, hoistAgain, "the edge for %s is from %s, which the stream does not have", e.Name, e.From)
		}
	}
	tree, err := keytree.New(held)
	if err != nil {
		return nil, diag.Errorf(model.Source{}, hoistAgain, "%v", err)
	}
	placed := &Placed{Packages: index, Layout: s.Layout, Workspaces: []*Package{index.Root()}, Edges: index.EdgesByPackage(s.Edges), Tree: tree}
	for _, p := range index.All[:len(s.Workspaces)] {
		if p != index.Root() && (p.Workspace.Skipped == "" || hasKey[p.Index]) {
			placed.Workspaces = append(placed.Workspaces, p)
		}
	}
	return placed, placed.verify()
}

// Each visits every package at every place from which it looks for dependencies.
func (p *Placed) Each(visit func(*Package, *Place)) {
	visit(p.Workspaces[0], p.Tree.Top)
	for _, w := range p.Workspaces[1:] {
		visit(w, p.Tree.Member(w.Name, func(held Held) bool { return held.Package == w }))
	}
	for _, at := range p.Tree.Places {
		if at.Held.Workspace == nil {
			visit(at.Held.Package, at)
		}
	}
}

func (p *Placed) verify() error {
	var faults diag.Errors
	for _, w := range p.Workspaces[1:] {
		if p.Tree.Top.Find(w.Name) == nil {
			faults = append(faults, diag.Errorf(w.Source(), hoistAgain, "the workspace %s has no key", w.Name))
		}
	}
	needed := make([]bool, len(p.All))
	p.Each(func(pkg *Package, at *Place) {
		for _, e := range p.Edges[pkg.Index] {
			if e.Group.IsPeer() || e.To == "" && at.Find(e.Name) == nil {
				continue
			}
			found, finds := at.Find(e.Name), "nothing"
			if found != nil && found.Held.ID == e.To {
				needed[found.Held.Index] = true
				continue
			} else if found != nil {
				finds = fmt.Sprintf("%s at %q", found.Held.ID, found.Key)
			}
			faults = append(faults, diag.Errorf(pkg.SourceOf(e.Name), hoistAgain+"; if it is unedited, Bun cannot lay out these versions, so bring them to one under \"resolutions\"",
				"%s needs %s, but from the key %q it finds %s", pkg.Label(), e.To, at.Key, finds))
		}
	})
	for _, at := range p.Tree.Places {
		if at.Held.Workspace == nil && !needed[at.Held.Index] {
			faults = append(faults, diag.Errorf(at.Held.Source(), hoistAgain, "no edge leads to %s, which has the key %q", at.Held.ID, at.Key))
		}
	}
	return faults.Err()
}

// UnmetPeer is a required peer, and what it finds at the first key where that is not within its range.
type UnmetPeer struct {
	*model.Edge
	Found *Package
}

// UnmetPeers returns each such peer once.
func (p *Placed) UnmetPeers() (unmet []UnmetPeer) {
	seen := map[*model.Edge]bool{}
	p.Each(func(pkg *Package, at *Place) {
		for _, e := range p.Edges[pkg.Index] {
			if e.Group != model.Peer || seen[e] {
				continue
			}
			var held *Package
			if found := at.Find(e.Name); found != nil {
				held = found.Held.Package
			}
			if held == nil || !specifier.MeetsPeer(p.PeerRange(e), held.Kind, held.Semver()) {
				seen[e], unmet = true, append(unmet, UnmetPeer{e, held})
			}
		}
	})
	return unmet
}

// PeerRange returns a peer's range, or nil if it is no version range.
func (p *Placed) PeerRange(e *model.Edge) semver.Range {
	rng, _ := specifier.Catalog(p.Layout.Catalogs, e.Name, e.Range)
	return p.ranges.Get(specifier.Plain(rng))
}
