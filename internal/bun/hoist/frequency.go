package hoist

import (
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// sow reserves each plain key for the version with the most dependents, or of those the highest.
func (g *graph) sow() {
	type use struct {
		name name
		to   *node
	}
	counts := map[use]int{}
	g.seeds = map[name]*dep{}
	for i := range g.nodes {
		for j := range g.nodes[i].deps {
			d := &g.nodes[i].deps[j]
			if d.rank == peer || d.Bundled || d.to.kind == model.KindFolder {
				continue
			}
			counts[use{d.name, d.to}]++
			best := g.seeds[d.name]
			if best == nil {
				g.seeds[d.name] = d
			} else if lead := counts[use{d.name, d.to}] - counts[use{d.name, best.to}]; lead > 0 || lead == 0 && stream.Compare(d.to.Package, best.to.Package) > 0 {
				g.seeds[d.name] = d
			}
		}
	}
}

// plant gives a free plain key to the version that it is reserved for, before
// another version takes it. It returns nil if there is no reason to.
func (p *placer) plant(d *dep, to *node) *row {
	if seed := p.seeds[d.name]; seed != nil && to != nil && seed.to != to {
		return p.put(seed, p.top, p.top)
	}
	return nil
}

// dropIdleSeeds gives up the reservations whose key no dependency finds, since
// old Bun refuses a key that nothing reaches. It reports whether there were any.
func (g *graph) dropIdleSeeds(t *tree) (dropped bool) {
	if g.seeds == nil {
		return false
	}
	used := map[name]bool{}
	for _, f := range t.folders {
		for _, r := range f.sorted {
			for i := range r.to.deps {
				id, at := r.to.deps[i].name, place{f, r}.folder()
				for at != t.top && at.row(id) == nil {
					at = at.parent
				}
				used[id] = used[id] || at == t.top
			}
		}
	}
	for id, seed := range g.seeds {
		if r := t.top.row(id); r != nil && r.dep == seed && seed.owner != g.root && !used[id] {
			delete(g.seeds, id)
			dropped = true
		}
	}
	return dropped
}
