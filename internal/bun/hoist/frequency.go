package hoist

import "yarn2bun/internal/graph"

// reservePlainKeys reserves each plain key for the version with the most dependents, or of those the highest.
func (h *hoister) reservePlainKeys() {
	type use struct {
		name graph.Name
		to   *node
	}
	counts := map[use]int{}
	isAhead := func(d, best *dep) bool {
		if lead := counts[use{d.name, d.to}] - counts[use{d.name, best.to}]; lead != 0 {
			return lead > 0
		}
		return graph.Compare(d.to.Package, best.to.Package) > 0
	}
	h.reserved = map[graph.Name]*dep{}
	for i := range h.nodes {
		regulars := h.nodes[i].regulars()
		for j := range regulars {
			d := &regulars[j]
			if d.isBundled || d.to.isFolder {
				continue
			}
			counts[use{d.name, d.to}]++
			if best := h.reserved[d.name]; best == nil || isAhead(d, best) {
				h.reserved[d.name] = d
			}
		}
	}
}

// placeReserved gives a free plain key to the version that it is reserved for, before
// the other version that d leads to takes it. It returns nil if there is no reason to.
func (p *placer) placeReserved(d *dep) *child {
	if reserved := p.reserved[d.name]; reserved != nil && d.to != nil && reserved.to != d.to {
		return p.put(reserved, p.top, p.top)
	}
	return nil
}

// dropUnusedReservations gives up the reservations whose key no dependency finds, since
// old Bun refuses a key that nothing reaches. It reports whether there were any.
func (h *hoister) dropUnusedReservations(t *tree) (dropped bool) {
	if h.reserved == nil {
		return false
	}
	isUsed := t.namesFoundAtTop()
	for name, reserved := range h.reserved {
		c := t.top.child(name)
		if c != nil && c.dep == reserved && reserved.owner != h.root && !isUsed[name] {
			delete(h.reserved, name)
			dropped = true
		}
	}
	return dropped
}

// namesFoundAtTop returns the names that some placed package looks for as far up as the top.
func (t *tree) namesFoundAtTop() map[graph.Name]bool {
	names := map[graph.Name]bool{}
	for at := range t.places {
		for _, d := range at.to.deps {
			f := at.folder()
			for f != t.top && f.child(d.name) == nil {
				f = f.parent
			}
			if f == t.top {
				names[d.name] = true
			}
		}
	}
	return names
}
