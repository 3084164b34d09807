package hoist

import (
	"cmp"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

func (g *graph) addPeers(n *node) {
	for i := range n.peers {
		g.peers = append(g.peers, &n.peers[i])
	}
}

// describePeers works out what about each peer does not depend on the keys.
func (g *graph) describePeers(in Input, overrides release.Overrides) {
	copies := map[string][]*node{} // by real name, the highest version first
	for _, d := range g.peers {
		copies[realName(d)] = nil
	}
	for i := range g.nodes {
		if list, wanted := copies[g.nodes[i].Name]; wanted && g.nodes[i].required {
			copies[g.nodes[i].Name] = append(list, &g.nodes[i])
		}
	}
	for _, list := range copies {
		slices.SortFunc(list, func(a, b *node) int { return stream.Compare(b.Package, a.Package) })
	}
	for _, d := range g.peers {
		rng, _ := specifier.Catalog(in.Layout.Catalogs, d.Name, d.Range)
		_, inner, isAlias := specifier.Alias(rng)
		if isAlias {
			rng = inner
		}
		d.rng = g.ranges.Get(specifier.Plain(rng))
		d.optional = d.Group == model.OptionalPeer || d.Unmet && g.target.ExcusesUnmetPeer(d.owner.Package)
		d.hasTwin = d.owner.regular(d.name) != nil
		if g.target.IsOld() {
			continue
		}
		if d.optional { // current Bun binds it anew, to what it meets at its owner's first place
			d.to = nil
		}
		d.overridden = overrides.Match(g.target, d.owner.Package, d.Name, d.Range) != nil
		if !d.optional && (isAlias || overrides[d.Name] == nil) {
			d.byVersion = d.highest(copies[realName(d)])
		}
	}
}

func realName(d *dep) string {
	name, _ := specifier.Unalias(d.Name, d.Range)
	return name
}

// highest returns the copy that current Bun binds a required peer to by its range alone, or nil.
func (d *dep) highest(copies []*node) *node {
	for _, n := range copies {
		if n.kind == model.KindWorkspace && d.owner.Workspace != nil && (d.rng.IsAny() || d.rng.Contains(n.Semver())) {
			return n
		}
	}
	if i := slices.IndexFunc(copies, d.accepts); i >= 0 {
		return copies[i]
	}
	return nil
}

// accepts reports whether Bun finds a package within the peer's range, which it does only for one from a registry.
func (d *dep) accepts(n *node) bool {
	return n.kind == model.KindRegistry && d.rng.Contains(n.Semver())
}

// load binds the peers as Bun does when it reads the tree's keys, and reports whether that changed any.
func (g *graph) load(t *tree) (changed bool) {
	found := make(map[*dep]*node, len(g.peers))
	t.eachPeer(func(d *dep, at place, held *node) {
		_, isSeen := found[d]
		switch {
		case !d.optional || g.target.IsOld():
			found[d] = cmp.Or(held, found[d]) // the last key that finds one decides
		case isSeen:
		case d.to != nil || at.row != nil && at.Bundled:
			found[d] = d.to
		default: // from inside a bundle, its first key can see what its climb could not
			found[d] = held
		}
	})
	for d, held := range found {
		if d.byVersion == nil && d.to != held {
			d.to, changed = held, true
		}
	}
	return changed
}

// eachPeer visits the peers of each package at each of its keys, with the copy found from there.
func (t *tree) eachPeer(visit func(d *dep, at place, held *node)) {
	walk := func(n *node, at place) {
		for i := range n.peers {
			visit(&n.peers[i], at, at.folder().find(n.peers[i].name))
		}
	}
	walk(t.root, place{in: t.top})
	for _, f := range t.folders {
		for _, r := range f.unlinked {
			walk(r.to, place{f, r})
		}
	}
	for _, f := range t.sorted {
		for _, r := range f.sorted {
			if r.to.Workspace == nil || r.rank == member { // a link to a workspace has no folder of its own
				walk(r.to, place{f, r})
			}
		}
	}
}

// reportPeers records what each peer finds, and warns of those that Yarn met and Bun does not.
func (t *tree) reportPeers(result *Result) {
	bound, lost := map[*model.Edge]bool{}, map[*model.Edge]bool{}
	var bare []string
	t.eachPeer(func(d *dep, at place, held *node) {
		if !bound[d.Edge] {
			if d.To, bound[d.Edge] = "", true; held != nil {
				d.To = held.ID
			} else if d.owner.Workspace != nil && !d.optional {
				bare = append(bare, d.Name)
			}
		}
		if !d.MetInYarn || lost[d.Edge] || held != nil && specifier.MeetsPeer(d.rng, held.Kind, held.Semver()) {
			return
		}
		lost[d.Edge] = true
		finds := "nothing"
		if held != nil {
			finds = held.Name + "@" + held.Version
		}
		result.Warnings.Addf(diag.PeerLost, d.owner.SourceOf(d.Name), "%s wants the peer %s@%s, which Yarn met; at the key %q Bun gives it %s. Align the versions of %s, or install with `--linker isolated`",
			d.owner.Label(), d.Name, d.Range, at.key(), finds, d.Name)
	})
	if slices.Sort(bare); len(bare) > 0 {
		result.TooNew = append(result.TooNew, "workspaces have peers that nothing installs ("+diag.Some(slices.Compact(bare))+")")
	}
}
