package bind

import "yarn2bun/internal/graph"

// dependents has, for each package, those that depend on it. All the lists share one slice.
type dependents struct {
	all []graph.ID
	// starts has where each package's list begins, and after those where the last one ends.
	starts []int32
}

func (d dependents) of(p *graph.Package) []graph.ID {
	return d.all[d.starts[p.ID.Index()]:d.starts[p.ID.Index()+1]]
}

// retrace walks the graph again, since an edge may have changed or lost its package. It removes the edges that lead
// nowhere, notes the dependents, and returns the packages that are still reached, in the graph's order.
func (b *Binder) retrace() []*graph.Package {
	clear(b.isReached)
	b.queue = b.queue[:0]
	b.reachWorkspaces()
	for i := 0; i < len(b.queue); i++ {
		p := b.g.Package(b.queue[i])
		b.g.RemoveEdges(p, func(e graph.Edge) bool { return e.To == graph.None })
		for _, e := range b.g.Edges(p) {
			b.reach(b.g.Package(e.To))
		}
	}
	b.dependents = listDependents(b.g, b.queue)

	reached := make([]*graph.Package, 0, len(b.queue))
	for i := range b.g.Packages {
		if b.isReached[i] {
			reached = append(reached, &b.g.Packages[i])
		}
	}
	return reached
}

// listDependents turns the edges of some packages round. Each list is in the order of those packages.
func listDependents(g *graph.Graph, packages []graph.ID) dependents {
	starts := make([]int32, len(g.Packages)+1)
	for _, id := range packages {
		for _, e := range g.Edges(g.Package(id)) {
			starts[e.To.Index()+1]++
		}
	}
	for i := range g.Packages {
		starts[i+1] += starts[i]
	}
	all := make([]graph.ID, starts[len(g.Packages)])
	filled := make([]int32, len(g.Packages))
	for _, id := range packages {
		for _, e := range g.Edges(g.Package(id)) {
			to := e.To.Index()
			all[starts[to]+filled[to]] = id
			filled[to]++
		}
	}
	return dependents{all, starts}
}
