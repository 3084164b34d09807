package hoist

// wouldHide reports whether a dependency that lands in the folder of a bundle would hide another
// package of its name from the bundler, or from what the bundler has nested there.
func wouldHide(bundle *folder, d *dep) bool {
	bundler := bundle.owner.to
	if bundler.wantsOtherThan(d) {
		return true
	}
	for _, c := range bundle.children {
		if c.owner != bundler || c.isBundled || c.to == nil {
			continue
		}
		if c.to.wantsOtherThan(d) || c.own != nil && wouldHide(c.own, d) {
			return true
		}
	}
	return false
}

// wantsOtherThan reports whether the node needs another package than d's under d's name.
func (n *node) wantsOtherThan(d *dep) bool {
	for i := range n.deps {
		own := &n.deps[i]
		wanted := own.to
		if own.peer != nil && own.peer.byVersion != nil {
			wanted = own.peer.byVersion
		}
		if own.name == d.name && !own.isBundled && wanted != d.to {
			return true
		}
	}
	return false
}
