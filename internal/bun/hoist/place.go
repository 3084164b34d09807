package hoist

import (
	"slices"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
)

// A placer makes one pass over the graph.
type placer struct {
	*tree
	// waiting has the unbound peers that met an unbound child, and get what replaces it.
	waiting   map[graph.Name][]*dep
	barrier   barrier
	hasBundle bool
	// isFirstVisit holds for the package whose dependencies are being placed.
	isFirstVisit bool
}

// A visit is a placed package whose dependencies are still to be placed.
type visit struct {
	place
	// hoistRoot is as high as they may climb: the top, or the folder of a package that bundles them.
	hoistRoot *folder
}

// place makes a tree from the dependencies as they are bound now.
func (h *hoister) place() (*tree, error) {
	h.pass++
	h.queue = h.queue[:0]
	h.childPool.reset()
	h.folderPool.reset()
	top := h.topFolder.resetAsTop(h.graph.Names.Len())
	p := &placer{tree: &tree{hoister: h, top: top}, waiting: map[graph.Name][]*dep{}}
	p.fill(top, h.root, top)
	own := h.folderPool.take()
	for i := 0; i < len(h.queue); i++ {
		v := h.queue[i]
		if p.isLinkBack(v.place) {
			continue
		}
		*own = folder{parent: v.in, owner: v.child, depth: v.in.depth + 1, children: own.children[:0]}
		p.fill(own, v.to, v.hoistRoot)
		if len(own.children) == 0 {
			continue // as for most packages, so the next can have this folder
		}
		if err := p.checkGrowth(own); err != nil {
			return nil, err
		}
		v.own, own = own, h.folderPool.take()
	}
	return p.tree, nil
}

// isLinkBack reports whether a place links to a workspace above it, which has its dependencies already.
// Old Bun places them again all the same.
func (p *placer) isLinkBack(at place) bool {
	return !p.target.IsOld() && at.rank != memberRank && at.to.Workspace != nil && at.in.isInside(at.to)
}

// fill places the dependencies of n, whose folder is own.
func (p *placer) fill(own *folder, n *node, hoistRoot *folder) {
	p.isFirstVisit = n.lastPass != p.pass
	n.lastPass = p.pass
	for i := range n.deps {
		p.placeDep(&n.deps[i], own, hoistRoot)
	}
	if len(own.children) > 0 {
		p.folders = append(p.folders, own)
	}
}

func (p *placer) placeDep(d *dep, own, hoistRoot *folder) {
	if d.peer != nil && d.peer.byVersion != nil {
		d.to = d.peer.byVersion
	}
	limit := hoistRoot
	switch {
	case d.isBundled:
		if !p.skipsBundled {
			p.hasBundle = true
			p.put(d, own, own)
		}
		return
	case d.to == nil && p.target == release.V12:
		return
	case d.to != nil && d.to.isFolder:
		// Old Bun gives even a peer a copy of its own.
		isSupplied := d.rank == peerRank && !p.target.IsOld() && p.climb(d, own, hoistRoot).result == shares
		if isSupplied || own.isInsideAs(d.to, d.name) {
			return
		}
		limit = own // a folder package stays with its dependent
	}

	switch end := p.climb(d, own, limit); end.result {
	case lands:
		if d.peer == nil || !d.peer.isAlsoRegular {
			p.put(d, end.in, hoistRoot)
		}
	case waits:
		p.waiting[d.name] = append(p.waiting[d.name], d)
	case adopts:
		p.adopt(d, end.to, own, hoistRoot)
	case replaces:
		p.replace(d, end.place, hoistRoot)
	}
}

// put makes a dependency a child of the folder in.
func (p *placer) put(d *dep, in, hoistRoot *folder) *child {
	c := p.childPool.take()
	*c = child{dep: d}
	in.add(c)
	p.size++
	p.enqueue(place{in, c}, hoistRoot)
	return c
}

func (p *placer) enqueue(at place, hoistRoot *folder) {
	if at.to != nil && len(at.to.deps) > 0 {
		p.queue = append(p.queue, visit{at, hoistRoot})
	}
}

// adopt binds a peer to the copy that it has met. A package has one binding for all its keys,
// and for an optional peer in current Bun its first place decides.
func (p *placer) adopt(d *dep, met *node, own, hoistRoot *folder) {
	if !p.isFirstVisit && d.peer.isOptional && !p.target.IsOld() {
		return
	}
	d.to = met
	if !p.hasReboundPeer {
		p.hasReboundPeer = !p.isFirstVisit || p.hasBundle || p.climb(d, own, hoistRoot).result != shares
	}
}

// replace gives d the child of a member's link, or of an unbound peer.
func (p *placer) replace(d *dep, at place, hoistRoot *folder) {
	if at.rank == memberRank { // the member keeps its folder, and loses its link
		unlinked := &child{dep: at.dep, isUnlinked: true}
		p.unlinked = append(p.unlinked, unlinked)
		if i := slices.IndexFunc(p.queue, func(v visit) bool { return v.child == at.child }); i >= 0 {
			p.queue[i].child = unlinked
		}
	} else {
		for _, unbound := range append(p.waiting[d.name], at.dep) {
			unbound.to = d.to
		}
		delete(p.waiting, d.name)
		p.hasReboundPeer = true
	}
	at.dep = d
	p.enqueue(at, hoistRoot)
}
