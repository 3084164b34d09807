package hoist

import (
	"slices"

	"yarn2bun/internal/bun/release"
)

// A barrier keeps a climbing package below any folder where it would lose a peer
// that it has lower down. Bun 1.2 and 1.3 have none.
type barrier struct{ watches []watch }

// A watch follows one peer of the climbing package.
type watch struct {
	*dep
	// isMet means that it has had a copy within its range.
	isMet bool
	// dependentsCopy is the one that the package's dependent uses.
	dependentsCopy *node
	// sharesNext means that the dependent has the same peer, and so uses the next copy up.
	sharesNext bool
}

// start begins the climb of a dependency's package.
func (b *barrier) start(target release.Target, climbing *dep) {
	b.watches = b.watches[:0]
	n := climbing.to
	if n == nil || len(n.peers()) == 0 || target.IsOld() || n.Workspace != nil || n.isLink {
		return
	}
	for i := range n.peers() {
		if w, ok := newWatch(&n.peers()[i], climbing); ok {
			b.watches = append(b.watches, w)
		}
	}
}

// newWatch reports false for a peer that cannot stop the climb.
func newWatch(d, climbing *dep) (w watch, ok bool) {
	if d.peer.versions == nil || d.peer.isAlsoRegular {
		return w, false
	}
	dependent := climbing.owner
	isPlacedForPeer := climbing.rank == peerRank
	if supply := dependent.regular(d.name); supply != nil {
		w = watch{dep: d, isMet: true}
		if !isPlacedForPeer {
			w.dependentsCopy = supply.to
		}
		return w, d.peer.accepts(supply.to)
	}
	isSameRequired := func(other dep) bool { return other.name == d.name && !other.peer.isOptional }
	sharesNext := !isPlacedForPeer && slices.ContainsFunc(dependent.peers(), isSameRequired)
	return watch{dep: d, sharesNext: sharesNext}, !d.peer.isOptional
}

// stops reports whether the package must stay out of f.
func (b *barrier) stops(f *folder) bool {
	for i := len(b.watches) - 1; i >= 0; i-- {
		w := &b.watches[i]
		held := f.child(w.name)
		switch {
		case held == nil || held.to == nil:
		case w.peer.accepts(held.to):
			if w.wouldSplit(held.to) {
				return true
			}
		case w.isMet && !w.peer.isOptional:
			return true
		default: // it is out of range wherever it goes
			b.watches = slices.Delete(b.watches, i, i+1)
		}
	}
	return false
}

// wouldSplit takes note of a copy within the peer's range. It reports whether the package would then use
// another copy than its dependent does, and one that is there only for peers.
func (w *watch) wouldSplit(held *node) bool {
	w.isMet = true
	switch {
	case w.sharesNext:
		w.dependentsCopy, w.sharesNext = held, false
	case w.dependentsCopy == nil || w.dependentsCopy == held:
	case !held.isRequired:
		return true
	default:
		w.dependentsCopy = nil
	}
	return false
}
