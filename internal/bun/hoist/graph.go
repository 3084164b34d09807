package hoist

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A graph is the packages and dependencies as Bun sees them.
type graph struct {
	target release.Target
	nodes  []node // by the package's Index
	root   *node
	// spelled has the local tarballs. Bun tells them apart by how their path is written.
	spelled map[spelling]*node
	names   map[string]name
	peers   []*dep
	seeds   map[name]*dep
	ranges  semver.Ranges
	pass    int
	// isOnDisk makes a pass leave out what is bundled, as old Bun does when it installs.
	isOnDisk bool
	// spareQueue is the memory of the last pass's queue.
	spareQueue []visit
}

// A name is the number of a dependency's name.
type name int32

type spelling struct {
	pkg  *stream.Package
	path string
}

type node struct {
	*stream.Package
	kind model.Kind
	path string // of a local tarball
	deps []dep  // in the order that Bun visits them
	// regulars is the start of deps, and peers its end.
	regulars, peers []dep
	required        bool // by some dependency that is no peer
	walked          int  // the last pass that visited its dependencies
}

// A rank orders the groups of dependencies.
type rank uint8

const (
	member rank = iota
	dev
	optional
	prod
	peer
)

type dep struct {
	*model.Edge
	owner, to *node
	name      name
	rank      rank
	// The rest is for peers.
	optional   bool
	overridden bool
	hasTwin    bool         // the owner also has the name as a regular dependency
	rng        semver.Range // nil if it is no version range
	byVersion  *node        // the copy that Bun takes wherever the owner is
}

func rankOf(group model.Group) rank {
	switch group {
	case model.Dev:
		return dev
	case model.Optional:
		return optional
	case model.Prod:
		return prod
	}
	return peer
}

func newGraph(in Input) *graph {
	all := in.Packages.All
	g := &graph{target: release.Target(in.Layout.Bun), nodes: make([]node, len(all)), names: make(map[string]name, len(all)), spelled: map[spelling]*node{}}
	for i, p := range all {
		g.nodes[i] = node{Package: p, kind: g.target.Kind(p.Kind)}
	}
	g.spareQueue = make([]visit, 0, len(all))
	g.root = &g.nodes[in.Packages.Root().Index]
	store := make([]dep, 0, len(in.Edges)+len(in.Members))
	overrides := release.NewOverrides(in.Layout.Overrides)
	for i, edges := range in.Packages.EdgesByPackage(in.Edges) {
		n, start := &g.nodes[i], len(store)
		if n == g.root {
			for _, m := range in.Members {
				store = append(store, dep{Edge: &model.Edge{Name: m.Name}, owner: n, to: &g.nodes[m.Index], name: g.name(m.Name)})
			}
		}
		for _, e := range edges {
			d := dep{Edge: e, owner: n, name: g.name(e.Name), rank: rankOf(e.Group)}
			if to := in.Packages.Get(e.To); to != nil {
				d.to = g.nodeFor(to, n, e, overrides)
			}
			store = append(store, d)
		}
		n.setDeps(store[start:len(store):len(store)])
	}
	for _, n := range g.spelled {
		n.setDeps(slices.Clone(g.nodes[n.Index].deps))
		g.addPeers(n)
	}
	for i := range g.nodes {
		g.addPeers(&g.nodes[i])
	}
	g.describePeers(in, overrides)
	if in.Strategy == Frequency {
		g.sow()
	}
	return g
}

func (g *graph) name(text string) name {
	id, known := g.names[text]
	if !known {
		id = name(len(g.names))
		g.names[text] = id
	}
	return id
}

// nodeFor returns the node of an edge's target.
func (g *graph) nodeFor(to *stream.Package, from *node, e *model.Edge, overrides release.Overrides) *node {
	if to.Kind != model.KindLocalTarball {
		return &g.nodes[to.Index]
	} else if e.Group.IsPeer() {
		return nil // it takes whichever spelling it finds
	}
	key := spelling{to, to.Entry.Resolved}
	if rule := overrides.Match(g.target, from.Package, e.Name, e.Range); rule != nil {
		_, key.path, _ = specifier.Path(rule.Value)
	} else if _, written, isPath := specifier.Path(e.Range); isPath && from.Workspace != nil {
		key.path = written
	} else if from.Workspace != nil {
		key.path = specifier.Rel(from.Dir(), key.path)
	}
	if g.spelled[key] == nil {
		g.spelled[key] = &node{Package: to, kind: to.Kind, path: key.path}
	}
	return g.spelled[key]
}

func (n *node) setDeps(deps []dep) {
	slices.SortFunc(deps, func(a, b dep) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return strings.Compare(a.Name, b.Name)
	})
	regular := 0
	for i := range deps {
		if deps[i].owner = n; deps[i].rank != peer {
			deps[i].to.required = true
			regular++
		}
	}
	n.deps, n.regulars, n.peers = deps, deps[:regular], deps[regular:]
}

// regular returns the node's first dependency of a name that is no peer, or nil.
func (n *node) regular(id name) *dep {
	for i := range n.regulars {
		if n.regulars[i].name == id {
			return &n.regulars[i]
		}
	}
	return nil
}
