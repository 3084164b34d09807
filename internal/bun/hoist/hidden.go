package hoist

import (
	"slices"

	"yarn2bun/internal/base/diag"
)

// reportHidden warns where old Bun's node_modules is not what the keys say. It lays that out as if
// nothing were bundled, so a package below a bundler may meet a copy from the tarball on its way up.
// This makes another pass, which leaves earlier trees stale.
func (g *graph) reportHidden(warnings *diag.Warnings) error {
	if !g.target.IsOld() || !slices.ContainsFunc(g.nodes, func(n node) bool { return len(n.deps) > 0 && len(n.Bundled()) > 0 }) {
		return nil
	}
	g.isOnDisk = true
	t, err := g.place()
	if err != nil {
		return err
	}
	t.sort()
	tarballs, warned := tarballs{}, map[*dep]bool{}
	for _, f := range t.sorted {
		for _, r := range f.sorted {
			for i := range r.to.regulars {
				d := &r.to.regulars[i]
				if bundler := tarballs.hider(d, place{f, r}); bundler != nil && !warned[d] {
					warned[d] = true
					warnings.Addf(diag.HiddenByBundle, r.to.SourceOf(d.Name), "%s needs %s, but Bun %s puts it below %s, where it finds the copy of %s in that package's tarball. Use Bun 1.5, or check that this copy will do",
						r.to.Label(), d.to.Label(), g.target, bundler.Label(), d.Name)
				}
			}
		}
	}
	return nil
}

// tarballs remembers the bundleContents of each node.
type tarballs map[*node]map[string]bool

// hider returns the package above a place whose tarball has a nearer copy than d's own, or nil.
func (t tarballs) hider(d *dep, at place) *node {
	if d.Bundled || at.folder().row(d.name) != nil {
		return nil
	}
	for f := at.in; f.owner != nil && f.row(d.name) == nil; f = f.parent {
		above := f.owner.to
		if t[above] == nil {
			t[above] = above.bundleContents()
		}
		if t[above][d.Name] {
			return above
		}
	}
	return nil
}

// bundleContents returns the names that the node's tarball has in its node_modules: what it bundles, and all that this needs.
func (n *node) bundleContents() map[string]bool {
	names, seen := map[string]bool{}, map[*node]bool{}
	for _, name := range n.Bundled() {
		names[name] = true
	}
	for pending := []*node{n}; len(pending) > 0; pending = pending[1:] {
		for _, d := range pending[0].regulars {
			if (d.Bundled || pending[0] != n) && d.to != n {
				if names[d.Name] = true; !seen[d.to] {
					seen[d.to], pending = true, append(pending, d.to)
				}
			}
		}
	}
	return names
}
