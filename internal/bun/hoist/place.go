package hoist

import (
	"slices"

	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// A placer makes one pass over the graph.
type placer struct {
	*tree
	queue []visit
	// waiting has the unbound peers that met an unbound row, and get what replaces it.
	waiting   map[name][]*dep
	barrier   barrier
	hasBundle bool
	firstWalk bool // of the package whose dependencies are being placed
	spare     []row
}

// A visit is a placed package whose dependencies are still to be placed.
type visit struct {
	place
	// ceiling is as high as they may climb: the top, or the folder of a bundle.
	ceiling *folder
}

func (g *graph) place() (*tree, error) {
	g.pass++
	top := &folder{all: make([]*row, len(g.names))}
	p := &placer{tree: &tree{graph: g, top: top}, waiting: map[name][]*dep{}, queue: g.spareQueue[:0]}
	p.fill(top, g.root, top)
	for i, own := 0, new(folder); i < len(p.queue); i++ {
		v := p.queue[i]
		if !p.target.IsOld() && v.rank != member && v.to.kind == model.KindWorkspace && v.in.isInside(v.to, nil) {
			continue // a link back to a workspace that has its dependencies already
		}
		*own = folder{parent: v.in, owner: v.row, depth: v.in.depth + 1}
		if p.fill(own, v.to, v.ceiling); len(own.rows) == 0 {
			continue // as for most, so the next can have this folder
		}
		if err := p.checkGrowth(own); err != nil {
			return nil, err
		}
		v.own, own = own, new(folder)
	}
	g.spareQueue = p.queue
	return p.tree, nil
}

// isInside reports whether f or a folder above it belongs to n, under the name of as unless that is nil.
func (f *folder) isInside(n *node, as *dep) bool {
	for ; f.owner != nil; f = f.parent {
		if f.owner.to == n && (as == nil || f.owner.name == as.name) {
			return true
		}
	}
	return false
}

// fill places the dependencies of n, whose folder is own.
func (p *placer) fill(own *folder, n *node, ceiling *folder) {
	p.firstWalk, n.walked = n.walked != p.pass, p.pass
	for i := range n.deps {
		d := &n.deps[i]
		if d.byVersion != nil {
			d.to = d.byVersion
		}
		switch {
		case d.Bundled && p.isOnDisk:
		case d.Bundled:
			p.hasBundle = true
			p.put(d, own, own)
		case d.to == nil && p.target == release.V12:
		case d.to == nil || d.to.kind != model.KindFolder:
			p.settle(d, own, ceiling, p.climb(d, d.to, own, ceiling))
		case d.rank == peer && p.climb(d, d.to, own, ceiling).verdict == shared, own.isInside(d.to, d):
		default: // a folder package stays with its dependent
			p.settle(d, own, ceiling, p.climb(d, d.to, own, own))
		}
	}
	if len(own.rows) > 0 {
		p.folders = append(p.folders, own)
	}
}

// A verdict is how a climb ends.
type verdict uint8

const (
	lands    verdict = iota // in the folder, as a new row
	shared                  // the row serves it
	adopts                  // it is a peer, and is bound to what the row holds
	replaces                // it takes the row over
	waits                   // it is as unbound as the row
	blocked
)

type outcome struct {
	verdict verdict
	place
}

// climb finds where d goes if it is bound to the package to.
func (p *placer) climb(d *dep, to *node, own, ceiling *folder) outcome {
	stay := outcome{lands, place{in: own}}
	p.barrier.raise(p.target, d, to)
	for f := own; ; f = f.parent {
		if f != own && p.barrier.stops(f) {
			return stay
		}
		r := f.row(d.name)
		if r == nil && f == p.top && f != own {
			r = p.plant(d, to)
		}
		if r != nil {
			if v := p.meet(d, to, r); v != blocked {
				return outcome{v, place{f, r}}
			} else if f == own {
				return outcome{verdict: shared}
			}
			return stay
		}
		switch {
		case f != ceiling:
		case f != own && f != p.top && to != nil && !p.target.IsOld() && p.wouldShadow(f, d.name, to):
			return stay
		case f != p.top && f.owner.to == to && f.owner.name == d.name && !p.target.IsOld():
			p.bundlerCycle = to
			return outcome{verdict: shared} // the bundle's owner itself
		default:
			return outcome{lands, place{in: f}}
		}
	}
}

// meet decides between a dependency and a row of its name.
func (p *placer) meet(d *dep, to *node, r *row) verdict {
	switch {
	case r.to == nil && to == nil:
		return waits
	case r.to == nil:
		return replaces
	case to == nil:
		return adopts
	case r.to == to:
		return shared
	case r.owner == d.owner && r.rank == member && d.rank != peer:
		return replaces
	case r.owner == d.owner:
		return shared
	case d.rank != peer, d.overridden && r.to.Name != to.Name:
		return blocked
	case !d.accepts(r.to) && r.owner != p.root: // the root's own dependencies serve any peer
		return blocked
	case d.optional && !p.target.IsOld():
		return adopts
	}
	return shared
}

func (p *placer) settle(d *dep, own, ceiling *folder, o outcome) {
	switch o.verdict {
	case lands:
		if !d.hasTwin {
			p.put(d, o.in, ceiling)
		}
	case waits:
		p.waiting[d.name] = append(p.waiting[d.name], d)
	case adopts:
		// A package has one binding for all its keys, and its first place decides.
		if p.firstWalk || !d.optional || p.target.IsOld() {
			d.to = o.to
			p.lateBound = p.lateBound || !p.firstWalk || p.hasBundle || p.climb(d, d.to, own, ceiling).verdict != shared
		}
	case replaces:
		p.replace(d, o.place, ceiling)
	}
}

func (p *placer) put(d *dep, in, ceiling *folder) *row {
	if len(p.spare) == 0 {
		p.spare = make([]row, 256)
	}
	r := &p.spare[0]
	r.dep, p.spare = d, p.spare[1:]
	in.add(r)
	p.rows++
	p.enqueue(place{in, r}, ceiling)
	return r
}

func (p *placer) enqueue(at place, ceiling *folder) {
	if at.to != nil && len(at.to.deps) > 0 {
		p.queue = append(p.queue, visit{at, ceiling})
	}
}

func (p *placer) replace(d *dep, at place, ceiling *folder) {
	if at.rank == member { // it keeps its folder, and loses its link
		unlinked := &row{dep: at.dep, isUnlinked: true}
		at.in.unlinked = append(at.in.unlinked, unlinked)
		if i := slices.IndexFunc(p.queue, func(v visit) bool { return v.row == at.row }); i >= 0 {
			p.queue[i].row = unlinked
		}
	} else {
		for _, unbound := range append(p.waiting[d.name], at.dep) {
			unbound.to = d.to
		}
		delete(p.waiting, d.name)
		p.lateBound = true
	}
	at.dep = d
	p.enqueue(at, ceiling)
}
