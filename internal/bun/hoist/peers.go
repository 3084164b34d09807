package hoist

import (
	"cmp"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A peer is what a peer dependency has besides the fields of any dependency.
type peer struct {
	// versions is nil if the range is no version range.
	versions semver.Range
	// byVersion is the copy that current Bun takes wherever the owner is.
	byVersion    *node
	isOptional   bool
	isOverridden bool
	// isAlsoRegular means that the owner also has the name as a regular dependency.
	isAlsoRegular bool

	// loaded is the copy that the last load gave it, if isLoaded.
	isLoaded bool
	loaded   *node
}

// accepts reports whether Bun finds a package within the peer's range, which it does only for one from a registry.
func (p *peer) accepts(n *node) bool {
	return n.Kind == model.KindRegistry && p.versions.Contains(n.Semver())
}

// describePeers works out what about each peer does not depend on the keys.
func (h *hoister) describePeers() {
	copies := h.copiesForPeers()
	peers := make([]peer, len(h.peers))
	for i, d := range h.peers {
		p, e, name := &peers[i], d.edge, h.nameOf(d)
		d.peer = p
		rng, _ := specifier.Catalog(h.graph.Layout.Catalogs, name, e.Range)
		_, inner, isAlias := specifier.Alias(rng)
		if isAlias {
			rng = inner
		}
		p.versions = h.graph.Ranges.Get(specifier.Plain(rng))
		p.isOptional = h.target.ListsAsOptional(d.owner.Package, e)
		p.isAlsoRegular = d.owner.regular(d.name) != nil
		if h.target.IsOld() {
			continue
		}
		p.isOverridden = h.overrides.Match(h.target, d.owner.Package, name, e.Range) != nil
		if p.isOptional { // current Bun binds it anew, to what it meets at its owner's first place
			d.to = nil
		} else if isAlias || h.overrides[name] == nil {
			p.byVersion = chooseByVersion(d, copies[h.realName(d)])
		}
	}
}

// realName returns the name of the package that a dependency asks for, which for an alias is not its own.
func (h *hoister) realName(d *dep) string {
	name, _ := specifier.Unalias(h.nameOf(d), d.edge.Range)
	return name
}

// copiesForPeers returns the installed packages by the names that peers ask for, the highest version first.
func (h *hoister) copiesForPeers() map[string][]*node {
	copies := map[string][]*node{}
	for _, d := range h.peers {
		copies[h.realName(d)] = nil
	}
	for i := range h.nodes {
		n := &h.nodes[i]
		if list, isWanted := copies[n.Name]; isWanted && n.isRequired {
			copies[n.Name] = append(list, n)
		}
	}
	for _, list := range copies {
		slices.SortFunc(list, func(a, b *node) int { return graph.Compare(b.Package, a.Package) })
	}
	return copies
}

// chooseByVersion returns the copy that current Bun binds a required peer to by its range alone, or nil.
// For a workspace's peer, it prefers a workspace.
func chooseByVersion(d *dep, copies []*node) *node {
	versions := d.peer.versions
	for _, n := range copies {
		if n.Workspace != nil && d.owner.Workspace != nil && (versions.IsAny() || versions.Contains(n.Semver())) {
			return n
		}
	}
	if i := slices.IndexFunc(copies, d.peer.accepts); i >= 0 {
		return copies[i]
	}
	return nil
}

// load binds the peers as Bun does when it reads the tree's keys, and reports whether that changed any.
func (h *hoister) load(t *tree) (changed bool) {
	for _, d := range h.peers {
		d.peer.isLoaded, d.peer.loaded = false, nil
	}
	t.eachPeer(func(d *dep, at place, found *node) {
		p := d.peer
		switch {
		case !p.isOptional || h.target.IsOld():
			p.loaded = cmp.Or(found, p.loaded) // the last key that finds one decides
		case p.isLoaded:
		case d.to != nil || at.child != nil && at.isBundled:
			p.loaded = d.to
		default: // from inside a bundle, its first key can see what its climb could not
			p.loaded = found
		}
		p.isLoaded = true
	})
	for _, d := range h.peers {
		if p := d.peer; p.isLoaded && p.byVersion == nil && d.to != p.loaded {
			d.to = p.loaded
			changed = true
		}
	}
	return changed
}

// eachPeer visits the peers of each package at each of its keys, with the copy found from there.
func (t *tree) eachPeer(visit func(d *dep, at place, found *node)) {
	visitAll := func(n *node, at place) {
		peers := n.peers()
		for i := range peers {
			visit(&peers[i], at, at.folder().find(peers[i].name))
		}
	}
	visitAll(t.root, place{in: t.top})
	for _, c := range t.unlinked {
		visitAll(c.to, place{t.top, c})
	}
	for at := range t.places {
		if at.to.Workspace == nil || at.rank == memberRank { // a link to a workspace has no folder of its own
			visitAll(at.to, at)
		}
	}
}

const peerLost = "%s wants the peer %s@%s, which Yarn met; at the key %q Bun gives it %s. " +
	"Align the versions of %s, or install with `--linker isolated` unless you use Metro"

// reportPeers records in its edge what each peer finds first, and warns of those that Yarn met and Bun does not.
func (t *tree) reportPeers(result *Result) {
	isRecorded, isWarnedOf := make(map[*graph.Edge]bool, len(t.peers)), map[*graph.Edge]bool{}
	var uninstalled []string
	t.eachPeer(func(d *dep, at place, found *node) {
		e, name := d.edge, t.nameOf(d)
		if !isRecorded[e] {
			isRecorded[e] = true
			e.To = graph.None
			if found != nil {
				e.To = found.ID
			} else if d.owner.Workspace != nil && !d.peer.isOptional {
				uninstalled = append(uninstalled, name)
			}
		}
		if !e.MetInYarn || found != nil && found.MeetsPeer(d.peer.versions) || isWarnedOf[e] {
			return
		}
		isWarnedOf[e] = true
		gets := "nothing"
		if found != nil {
			gets = found.Name + "@" + found.Version
		}
		result.Warnings.Addf(diag.PeerLost, d.owner.SourceOf(name), peerLost, d.owner.Label(), name, e.Range, t.key(at), gets, name)
	})
	if len(uninstalled) > 0 {
		slices.Sort(uninstalled)
		names := diag.Some(slices.Compact(uninstalled))
		result.TooNew = append(result.TooNew, "workspaces have peers that nothing installs ("+names+")")
	}
}
