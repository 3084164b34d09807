package stream

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/graph/keytree"
	"yarn2bun/pkg/model"
)

// A placement is what an earlier hoist wrote, with packages still named by their text ids.
type placement struct {
	edges  []*model.Edge
	keys   []*model.Key
	layout *model.Layout
}

const (
	notPlaced      = "the stream has no layout, settings or root workspace"
	addHoist       = "put `hoist` before this command, as in `ylparse yarn.lock | hoist | bunemit`"
	notInstallable = "the key %q holds %s, which lacks an installable entry or a meta record"
	unknownEnd     = "the edge for %s %s %s, which the stream does not have"
)

// PlacedFor returns the release of Bun that a stream which was read has been placed for. ok is false if it has no layout.
func (s *Stream) PlacedFor() (bun string, ok bool) {
	if s.placement.layout == nil {
		return "", false
	}
	return s.placement.layout.Bun, true
}

// Placed returns the graph with its edges and keys, or an error if any dependency
// would find another package than its edge names.
func (s *Stream) Placed() (*graph.Graph, error) {
	g, err := s.PlacedUnverified()
	if err != nil {
		return nil, err
	}
	return g, hoist.Verify(g)
}

// PlacedUnverified is Placed for a caller that runs hoist.Verify itself.
func (s *Stream) PlacedUnverified() (*graph.Graph, error) {
	g := s.Graph()
	if g.Keys == nil {
		if s.placement.layout == nil || s.Settings == nil || g.Root() == nil {
			return nil, diag.Errorf(model.Source{}, addHoist, notPlaced)
		}
		if err := s.placement.enter(g); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// enter puts the records into the graph.
func (pl *placement) enter(g *graph.Graph) error {
	g.Unbind()
	for _, named := range pl.layout.Names {
		if p := g.Lookup(named.Name); p != nil {
			p.Name = named.Value
		}
	}
	items, err := pl.lookUpKeys(g)
	if err != nil {
		return err
	}
	hasKey := make([]bool, len(g.Packages))
	for _, item := range items {
		hasKey[item.Held.ID.Index()] = true
	}
	parsed := parallel.Start(func() (*graph.Keys, error) { return keytree.Parse(items) })
	if err := pl.enterEdges(g, hasKey); err != nil {
		return err
	}
	keys, err := parsed()
	if err != nil {
		return inconsistent("%v", err)
	}
	for i := range g.Workspaces {
		// A workspace that Yarn skips is a member if hoist has given it a key.
		if p := &g.Packages[i]; !p.IsRoot() && (p.Workspace.Skipped == "" || hasKey[i]) {
			g.Members = append(g.Members, p)
		}
	}
	g.Layout, g.Keys = pl.layout, keys
	return nil
}

func (pl *placement) lookUpKeys(g *graph.Graph) ([]keytree.Item[graph.Held], error) {
	items := make([]keytree.Item[graph.Held], len(pl.keys))
	for i, key := range pl.keys {
		p := g.Lookup(key.ID)
		if p == nil || !isInstallable(p) {
			return nil, inconsistent(notInstallable, key.Key, key.ID)
		}
		items[i] = keytree.Item[graph.Held]{Key: key.Key, Held: graph.Held{Package: p, Path: key.Path, Bundled: key.Bundled}}
	}
	return items, nil
}

func isInstallable(p *graph.Package) bool {
	if p.Workspace != nil {
		return true
	}
	return p.Meta != nil && p.Kind != model.KindUnpinned && p.Kind != model.KindUnsupported
}

func (pl *placement) enterEdges(g *graph.Graph, hasKey []bool) error {
	g.ReserveEdges(len(pl.edges))
	var from *graph.Package
	for i, r := range pl.edges {
		if i == 0 || r.From != pl.edges[i-1].From {
			from = g.Lookup(r.From)
		}
		if from == nil {
			return inconsistent(unknownEnd, r.Name, "is from", r.From)
		}
		group, _ := graph.ParseGroup(r.Group)
		e := graph.Edge{
			From:       from.ID,
			Name:       g.Names.Number(r.Name),
			Group:      group,
			Range:      r.Range,
			Resolution: r.Resolution,
			Bundled:    r.Bundled,
			Unmet:      r.Unmet,
			MetInYarn:  r.MetInYarn,
		}
		isUsed := from.Workspace != nil || hasKey[from.ID.Index()]
		if to := g.Lookup(r.To); to != nil {
			e.To = to.ID
		} else if r.To != "" && !group.IsPeer() && isUsed {
			return inconsistent(unknownEnd, r.Name, "leads to", r.To)
		}
		g.AddEdge(e)
	}
	return nil
}

func inconsistent(format string, args ...any) error {
	return diag.Errorf(model.Source{}, hoist.Again, format, args...)
}
