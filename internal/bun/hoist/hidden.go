package hoist

import (
	"slices"

	"yarn2bun/internal/base/diag"
)

const hiddenByBundle = "%s needs %s, but Bun %s puts it below %s, where it finds the copy of %s in that package's tarball. " +
	"Use Bun 1.5, or check that this copy will do"

// reportHidden warns where old Bun's node_modules is not what the keys say. It lays that out as if
// nothing were bundled, so a package below a bundler may meet a copy from the tarball on its way up.
// This makes another pass, which leaves earlier trees stale.
func (h *hoister) reportHidden(warnings *diag.Warnings) error {
	isBundler := func(n node) bool { return len(n.deps) > 0 && len(n.Bundled()) > 0 }
	if !h.target.IsOld() || !slices.ContainsFunc(h.nodes, isBundler) {
		return nil
	}
	h.skipsBundled = true
	t, err := h.place()
	if err != nil {
		return err
	}
	t.sort()
	tarballs := tarballContents{h, map[*node]map[string]bool{}}
	isWarnedOf := map[*dep]bool{}
	for at := range t.places {
		regulars := at.to.regulars()
		for i := range regulars {
			d := &regulars[i]
			bundler := tarballs.hiding(d, at)
			if bundler == nil || isWarnedOf[d] {
				continue
			}
			isWarnedOf[d] = true
			name := h.nameOf(d)
			warnings.Addf(diag.HiddenByBundle, at.to.SourceOf(name), hiddenByBundle,
				at.to.Label(), d.to.Label(), h.target, bundler.Label(), name)
		}
	}
	return nil
}

// tarballContents knows which names each package's tarball has in its node_modules.
type tarballContents struct {
	*hoister
	known map[*node]map[string]bool
}

// hiding returns the package above a place whose tarball has a nearer copy than d's own, or nil.
func (t tarballContents) hiding(d *dep, at place) *node {
	if d.isBundled || at.folder().child(d.name) != nil {
		return nil
	}
	for f := at.in; f.owner != nil && f.child(d.name) == nil; f = f.parent {
		if above := f.owner.to; t.of(above)[t.nameOf(d)] {
			return above
		}
	}
	return nil
}

// of returns what a package bundles, and all that this needs.
func (t tarballContents) of(bundler *node) map[string]bool {
	if names := t.known[bundler]; names != nil {
		return names
	}
	names, isSeen := map[string]bool{}, map[*node]bool{}
	for _, name := range bundler.Bundled() {
		names[name] = true
	}
	for pending := []*node{bundler}; len(pending) > 0; pending = pending[1:] {
		for _, d := range pending[0].regulars() {
			isInside := d.isBundled || pending[0] != bundler
			if !isInside || d.to == bundler {
				continue
			}
			names[t.nameOf(&d)] = true
			if !isSeen[d.to] {
				isSeen[d.to] = true
				pending = append(pending, d.to)
			}
		}
	}
	t.known[bundler] = names
	return names
}
