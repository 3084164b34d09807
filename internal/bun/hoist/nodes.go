package hoist

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A hoister has what Bun keeps beside the graph while it places: the order in which it visits
// each package's edges, and what each is bound to for now.
type hoister struct {
	graph     *graph.Graph
	target    release.Target
	overrides release.Overrides
	nodes     []node // by package
	root      *node
	// tarballs has a node for each way in which a local tarball's path is written, since Bun tells them apart by that.
	tarballs map[spelling]*node
	peers    []*dep
	// reserved has the dependency that gets each plain key. Only the strategy Frequency has any.
	reserved map[graph.Name]*dep

	pass int32
	// skipsBundled makes a pass leave out what is bundled, as old Bun does when it installs.
	skipsBundled bool
	// byText has the names in alphabetical order, and position the place of each in that.
	byText   []graph.Name
	position []int32
	// These are kept from pass to pass for their memory, so a pass leaves the tree of the one before stale.
	queue      []visit
	topFolder  folder
	childPool  pool[child]
	folderPool pool[folder]
}

type spelling struct {
	tarball graph.ID
	path    string
}

// A node is a package that can be placed.
type node struct {
	*graph.Package
	// path is set for a local tarball.
	path string
	// deps are in the order that Bun visits them, so the peers come last, from firstPeer on.
	deps      []dep
	firstPeer int32
	lastPass  int32 // that visited its dependencies
	// isRequired means that some dependency on it is no peer.
	isRequired bool
	// isFolder and isLink tell what it is to the target, for which a link may be a folder.
	isFolder, isLink bool
}

func (n *node) regulars() []dep { return n.deps[:n.firstPeer] }
func (n *node) peers() []dep    { return n.deps[n.firstPeer:] }

// regular returns the node's first dependency of a name that is no peer, or nil.
func (n *node) regular(name graph.Name) *dep {
	for i := range n.regulars() {
		if n.deps[i].name == name {
			return &n.deps[i]
		}
	}
	return nil
}

// A rank orders the groups of dependencies.
type rank uint8

const (
	memberRank rank = iota // the root's link to each member
	devRank
	optionalRank
	prodRank
	peerRank
)

func rankOf(group graph.Group) rank {
	switch group {
	case graph.Dev:
		return devRank
	case graph.Optional:
		return optionalRank
	case graph.Prod:
		return prodRank
	}
	return peerRank
}

// A dep is a dependency, and the node that it is bound to. For a peer that changes from pass to pass.
type dep struct {
	// edge is nil for the root's link to a member.
	edge      *graph.Edge
	owner, to *node
	// peer is nil unless the rank is peerRank.
	peer      *peer
	name      graph.Name
	rank      rank
	isBundled bool
}

func newHoister(g *graph.Graph) *hoister {
	h := &hoister{
		graph:     g,
		target:    release.Target(g.Layout.Bun),
		overrides: release.NewOverrides(g.Layout.Overrides),
		nodes:     make([]node, len(g.Packages)),
		tarballs:  map[spelling]*node{},
		queue:     make([]visit, 0, len(g.Packages)),
	}
	count := len(g.Members)
	for i := range g.Packages {
		p := &g.Packages[i]
		kind := h.target.Kind(p.Kind)
		h.nodes[i] = node{Package: p, isFolder: kind == model.KindFolder, isLink: kind == model.KindLink}
		count += len(g.Edges(p))
	}
	h.root = h.node(g.Root().ID)
	h.sortNames()

	all := make([]dep, 0, count)
	for i := range h.nodes {
		start := len(all)
		all = h.appendDeps(all, &h.nodes[i])
		h.setDeps(&h.nodes[i], all[start:])
	}
	for _, n := range h.tarballs {
		h.setDeps(n, slices.Clone(h.node(n.ID).deps))
	}
	h.describePeers()
	return h
}

// sortNames lets all later sorting compare numbers.
func (h *hoister) sortNames() {
	names := &h.graph.Names
	for _, member := range h.graph.Members {
		names.Number(member.Name)
	}
	h.byText, h.position = make([]graph.Name, names.Len()), make([]int32, names.Len())
	for i := range h.byText {
		h.byText[i] = graph.Name(i)
	}
	slices.SortFunc(h.byText, func(a, b graph.Name) int { return strings.Compare(names.Text(a), names.Text(b)) })
	for i, name := range h.byText {
		h.position[name] = int32(i)
	}
}

func (h *hoister) compareNames(a, b *dep) int { return int(h.position[a.name] - h.position[b.name]) }

func (h *hoister) node(id graph.ID) *node { return &h.nodes[id.Index()] }

func (h *hoister) nameOf(d *dep) string { return h.graph.Names.Text(d.name) }

func (h *hoister) appendDeps(deps []dep, n *node) []dep {
	if n == h.root {
		for _, member := range h.graph.Members {
			deps = append(deps, dep{to: h.node(member.ID), name: h.graph.Names.Number(member.Name), rank: memberRank})
		}
	}
	edges := h.graph.Edges(n.Package)
	for i := range edges {
		e := &edges[i]
		deps = append(deps, dep{edge: e, to: h.targetOf(e), name: e.Name, rank: rankOf(e.Group), isBundled: e.Bundled})
	}
	return deps
}

// targetOf returns the node that an edge leads to, or nil.
func (h *hoister) targetOf(e *graph.Edge) *node {
	to := h.graph.Package(e.To)
	switch {
	case to == nil:
		return nil
	case to.Kind != model.KindLocalTarball:
		return h.node(to.ID)
	case e.Group.IsPeer():
		return nil // it takes whichever spelling it finds
	}
	key := spelling{to.ID, h.tarballPath(e, to)}
	if h.tarballs[key] == nil {
		h.tarballs[key] = &node{Package: to, path: key.path}
	}
	return h.tarballs[key]
}

// tarballPath returns a local tarball's path as Bun reads it for one dependency.
func (h *hoister) tarballPath(e *graph.Edge, tarball *graph.Package) string {
	from := h.graph.Package(e.From)
	if rule := h.overrides.Match(h.target, from, h.graph.NameOf(e), e.Range); rule != nil {
		_, path, _ := specifier.Path(rule.Value)
		return path
	}
	if from.Workspace == nil {
		return tarball.Entry.Resolved
	}
	if _, path, isPath := specifier.Path(e.Range); isPath {
		return path
	}
	return specifier.Rel(from.Dir(), tarball.Entry.Resolved)
}

// setDeps gives a node its dependencies, in Bun's order.
func (h *hoister) setDeps(n *node, deps []dep) {
	slices.SortFunc(deps, func(a, b dep) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return h.compareNames(&a, &b)
	})
	n.deps = deps
	for i := range deps {
		d := &deps[i]
		d.owner = n
		if d.rank == peerRank {
			h.peers = append(h.peers, d)
		} else {
			d.to.isRequired = true
			n.firstPeer++
		}
	}
}
