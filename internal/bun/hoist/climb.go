package hoist

// A result is how a dependency's climb ends.
type result uint8

const (
	lands     result = iota // it becomes a child of the folder
	shares                  // the child that it met serves it too
	adopts                  // it is a peer, and is bound to the child that it met
	replaces                // it takes the place of the child that it met
	waits                   // it is as unbound as the child that it met
	conflicts               // the child that it met is another package
)

// An ending is a result with its folder, and with the child that was met there if there is one.
type ending struct {
	result result
	place
}

// climb finds where a dependency goes, between its dependent's folder and the hoist root. It never conflicts.
func (p *placer) climb(d *dep, own, hoistRoot *folder) ending {
	stay := ending{lands, place{in: own}}
	p.barrier.start(p.target, d)
	for f := own; ; f = f.parent {
		if f != own && p.barrier.stops(f) {
			return stay
		}
		met := f.child(d.name)
		if met == nil && f == p.top && f != own {
			met = p.placeReserved(d)
		}
		if met == nil && f != hoistRoot {
			continue
		}
		if met == nil {
			return p.atHoistRoot(d, own, f)
		}
		switch result := p.meet(d, met); {
		case result != conflicts:
			return ending{result, place{f, met}}
		case f == own: // a folder has one child of a name
			return ending{result: shares}
		}
		return stay
	}
}

// atHoistRoot ends a climb that has not met its name. Current Bun has two more rules for the folder of a bundle.
func (p *placer) atHoistRoot(d *dep, own, hoistRoot *folder) ending {
	if hoistRoot != p.top && !p.target.IsOld() {
		if hoistRoot != own && d.to != nil && wouldHide(hoistRoot, d) {
			return ending{lands, place{in: own}}
		}
		if bundler := hoistRoot.owner; bundler.to == d.to && bundler.name == d.name {
			p.bundlerInCycle = d.to
			return ending{result: shares}
		}
	}
	return ending{lands, place{in: hoistRoot}}
}

// meet decides between a dependency and a child of its name.
func (p *placer) meet(d *dep, met *child) result {
	switch {
	case met.to == nil && d.to == nil:
		return waits
	case met.to == nil:
		return replaces
	case d.to == nil:
		return adopts
	case met.to == d.to:
		return shares
	case met.owner == d.owner && met.rank == memberRank && d.rank != peerRank:
		return replaces
	case met.owner == d.owner:
		return shares
	case d.rank != peerRank:
		return conflicts
	}
	return p.meetAsPeer(d, met)
}

// meetAsPeer decides whether another copy than its own will do for a peer.
func (p *placer) meetAsPeer(d *dep, met *child) result {
	switch {
	case d.peer.isOverridden && met.to.Name != d.to.Name:
		return conflicts
	case !d.peer.accepts(met.to) && met.owner != p.root: // the root's own dependencies serve any peer
		return conflicts
	case d.peer.isOptional && !p.target.IsOld():
		return adopts
	}
	return shares
}
