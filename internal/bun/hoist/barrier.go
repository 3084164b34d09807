package hoist

import (
	"slices"

	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// A barrier keeps a climbing package below any folder where it would lose a peer
// that it has lower down. Bun 1.2 and 1.3 have none.
type barrier struct{ watches []watch }

// A watch follows one peer of the climbing package.
type watch struct {
	peer *dep
	// met means that it has had a copy within its range.
	met bool
	// ownersCopy is the one that the package's dependent uses.
	ownersCopy *node
	// sharesNext means that the dependent has the same peer, and so uses the next copy up.
	sharesNext bool
}

// raise starts the climb of the package to, for the dependency d.
func (b *barrier) raise(target release.Target, d *dep, to *node) {
	b.watches = b.watches[:0]
	if to == nil || len(to.peers) == 0 || target.IsOld() || to.kind == model.KindWorkspace || to.kind == model.KindLink {
		return
	}
	for i := range to.peers {
		w := watch{peer: &to.peers[i]}
		if w.peer.rng == nil || w.peer.hasTwin {
			continue
		}
		supply := d.owner.regular(w.peer.name)
		if w.met = supply != nil; w.met && !w.peer.accepts(supply.to) || !w.met && w.peer.optional {
			continue
		}
		if d.rank != peer && w.met {
			w.ownersCopy = supply.to
		} else if d.rank != peer {
			w.sharesNext = slices.ContainsFunc(d.owner.peers, func(own dep) bool { return own.name == w.peer.name && !own.optional })
		}
		b.watches = append(b.watches, w)
	}
}

// stops reports whether the package must stay out of f.
func (b *barrier) stops(f *folder) bool {
	for i := len(b.watches) - 1; i >= 0; i-- {
		w := &b.watches[i]
		r := f.row(w.peer.name)
		if r == nil || r.to == nil {
			continue
		}
		if !w.peer.accepts(r.to) {
			if w.met && !w.peer.optional {
				return true
			}
			b.watches = slices.Delete(b.watches, i, i+1) // it is out of range wherever it goes
			continue
		}
		switch w.met = true; {
		case w.sharesNext:
			w.ownersCopy, w.sharesNext = r.to, false
		case w.ownersCopy == nil || w.ownersCopy == r.to:
		case !r.to.required:
			return true
		default:
			w.ownersCopy = nil
		}
	}
	return false
}
