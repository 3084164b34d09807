package hoist

// wouldShadow reports whether a package that lands in a bundle's folder f would
// hide another of its name from the bundle's owner, or from what the owner has nested there.
func (p *placer) wouldShadow(f *folder, id name, to *node) bool {
	owner := f.owner.to
	if owner.wantsOther(id, to) {
		return true
	}
	for _, r := range f.rows {
		if r.owner == owner && !r.Bundled && r.to != nil && (r.to.wantsOther(id, to) || r.own != nil && p.wouldShadow(r.own, id, to)) {
			return true
		}
	}
	return false
}

func (n *node) wantsOther(id name, than *node) bool {
	for i := range n.deps {
		if d := &n.deps[i]; d.name == id && !d.Bundled && d.byVersion != than && (d.byVersion != nil || d.to != than) {
			return true
		}
	}
	return false
}
