// Package bind gives each dependency the package that Yarn installs for it.
// All that is particular to Yarn v1 or to Berry ends here.
//
// A lockfile does not list edges. It lists entries under keys of the form name@range, and each entry lists its own
// dependencies as ranges again. Binding walks from the workspaces, breadth first, and looks each dependency up:
//
//	package.json          yarn.lock                       graph
//	send: ^0.18.0   -->   send@^0.18.0: 0.18.0            root --> send@0.18.0
//	                        ms: 2.1.3         --+                       |
//	                      ms@2.1.3: 2.1.3    <--+                       +--> ms@2.1.3
//	                      ms@2.0.0: 2.0.0                 (not reached, so left out)
//
// The range that is looked up is not always the one that is declared. Yarn v1 tries a resolution, then a workspace,
// and then the key (v1.go). Berry applies extensions, resolutions and catalogs first, and trusts the key that
// results (berry.go). The dependencies of a few packages are known only with their metadata, so the walk pauses
// at those until the caller has found it.
//
// Yarn installs no peer for its own sake. So peers are bound last, each to a copy that the walk has reached:
// the one that the package's dependents supply (peers.go).
package bind

import (
	"errors"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// Result is what binding has to say besides the edges, members and patches that it puts into the graph.
type Result struct {
	// Unlocked are members' optional dependencies that have no package. They are not in the graph,
	// since there is nothing to adapt or to place.
	Unlocked []graph.Edge
	Warnings diag.Warnings
}

// Binder fills a graph with its edges. Call Walk, and describe the packages that it returns,
// until it returns none. Then call Finish.
type Binder struct {
	g          *graph.Graph
	root       *graph.Package
	dialect    dialect
	keys       *keys
	withoutKey Fallback
	// members has the workspaces that Yarn links to, by name.
	members map[string]*graph.Package

	isReached []bool // by package
	// reachedBy has, by package, the first dependency that led to it.
	reachedBy []step
	queue     []graph.ID
	// undescribed are the packages without metadata that were reached since the last Walk.
	undescribed []*graph.Package
	dependents  dependents
	patches     patchUses
	unlocked    []unlocked
	faults      []fault
	warnings    diag.Warnings
}

// A dialect has the rules of one family of Yarn.
type dialect interface {
	// needsMeta reports whether the package's dependencies depend on its metadata.
	needsMeta(p *graph.Package) bool
	// declared appends the package's dependencies, without peers.
	declared(list []dependency, p *graph.Package) []dependency
	// bind finds what a dependency installs.
	bind(from *graph.Package, name, rng string) (target, error)
	// peers returns the package's peers, and the names of the optional ones.
	peers(p *graph.Package) (model.Pairs, []string)
	// finish runs once every dependency is bound.
	finish()
}

// A step is a dependent, and the name under which it depends on a package.
type step struct {
	from graph.ID
	name graph.Name
}

// A target is what a dependency installs, and how it came to that.
type target struct {
	pkg        *graph.Package
	entry      *graph.Entry // nil for a workspace that was found by name or path
	resolution string
}

// A Fallback returns the package for a workspace's dependency that has no key in the lockfile, or nil.
type Fallback func(g *graph.Graph, from *graph.Package, name, rng string) *graph.Package

// New returns a Binder for a graph that has a root and settings.
func New(g *graph.Graph, withoutKey Fallback) *Binder {
	g.Unbind()
	g.ReserveEdges(expectedEdges(g))
	b := &Binder{
		g:          g,
		withoutKey: withoutKey,
		root:       g.Root(),
		members:    map[string]*graph.Package{},
		isReached:  make([]bool, len(g.Packages)),
		reachedBy:  make([]step, len(g.Packages)),
		queue:      make([]graph.ID, 0, len(g.Packages)),
		patches:    newPatchUses(len(g.Packages)),
	}
	for i := range g.Workspaces {
		if p := &g.Packages[i]; p.Workspace.Skipped == "" && p != b.root {
			g.Members = append(g.Members, p)
			b.members[p.Name] = p
		}
	}
	if g.Dialect == model.Berry {
		b.dialect = newBerry(b)
	} else {
		b.dialect = newV1(b)
	}
	b.undescribed = make([]*graph.Package, 0, len(g.Packages))
	b.reachWorkspaces()
	return b
}

// expectedEdges leaves room for peers, and for the spans that move to take them.
func expectedEdges(g *graph.Graph) int {
	count := 0
	for _, e := range g.Entries {
		count += len(e.Dependencies) + len(e.OptionalDependencies)
	}
	for _, w := range g.Workspaces {
		count += len(w.Dependencies) + len(w.DevDependencies) + len(w.OptionalDependencies)
	}
	return count + count*2/3
}

func (b *Binder) reachWorkspaces() {
	for _, w := range b.g.RootAndMembers() {
		b.reach(w)
	}
}

func (b *Binder) reach(p *graph.Package) {
	if b.isReached[p.ID.Index()] {
		return
	}
	b.isReached[p.ID.Index()] = true
	b.queue = append(b.queue, p.ID)
	if p.Workspace == nil && p.Meta == nil {
		b.undescribed = append(b.undescribed, p)
	}
}

// Walk binds what it can, and returns the packages newly reached that have no metadata.
func (b *Binder) Walk() (undescribed []*graph.Package) {
	var waiting []graph.ID
	var dependencies []dependency
	for i := 0; i < len(b.queue); i++ {
		p := b.g.Package(b.queue[i])
		if p.Meta == nil && b.dialect.needsMeta(p) {
			waiting = append(waiting, p.ID)
			continue
		}
		dependencies = b.dialect.declared(dependencies[:0], p)
		for _, d := range dependencies {
			b.addEdge(p, d)
		}
	}
	b.queue = append(b.queue[:0], waiting...)
	undescribed, b.undescribed = b.undescribed, nil
	return undescribed
}

// addEdge binds one dependency. If that fails, the edge leads nowhere and the fault is noted.
func (b *Binder) addEdge(from *graph.Package, d dependency) {
	e := graph.Edge{From: from.ID, Name: b.keys.number(d.name), Range: d.declared, Group: d.group}
	t, err := b.find(from, d)
	switch {
	case err == nil:
		e.To, e.Resolution = t.pkg.ID, t.resolution
		if !b.isReached[e.To.Index()] {
			b.reachedBy[e.To.Index()] = step{from.ID, e.Name}
		}
		b.reach(t.pkg)
		b.patches.note(t)
	case errors.Is(err, errNoEntry) && b.mayBeUnlocked(from, d):
		b.unlocked = append(b.unlocked, unlocked{from: from, dependency: d, position: len(b.g.Edges(from))})
	default:
		b.fail(from, d, err)
	}
	b.g.AddEdge(e)
}

func (b *Binder) find(from *graph.Package, d dependency) (target, error) {
	t, err := b.dialect.bind(from, d.name, d.wanted)
	if err != nil && errors.Is(err, errNoEntry) && from.Workspace != nil {
		if pkg := b.withoutKey(b.g, from, d.name, d.wanted); pkg != nil {
			t, err = target{pkg: pkg, entry: pkg.Entry}, nil
		}
	}
	if err != nil {
		return t, err
	}
	return t, b.checkInstallable(from, d.name, t)
}

// Finish adds the peers, or returns every dependency that could not be bound.
func (b *Binder) Finish() (*Result, error) {
	unlocked := b.leaveOutUnlocked()
	if err := b.err(); err != nil {
		return nil, err
	}
	b.dialect.finish()
	reached := b.retrace()
	b.patches.assign(reached)
	peers := b.bindPeers(reached)
	for i := range b.g.Packages {
		b.finishEdges(&b.g.Packages[i])
	}
	for _, e := range peers {
		b.g.AddEdge(e)
	}
	slices.SortFunc(b.g.Members, func(x, y *graph.Package) int { return int(x.ID - y.ID) })
	return &Result{Unlocked: unlocked, Warnings: b.warnings}, nil
}

// finishEdges marks a package's bundled dependencies, or removes all its edges if it is no longer reached.
func (b *Binder) finishEdges(p *graph.Package) {
	if !b.isReached[p.ID.Index()] {
		b.g.RemoveEdges(p, func(graph.Edge) bool { return true })
		return
	}
	bundled := p.Bundled()
	if len(bundled) == 0 {
		return
	}
	edges := b.g.Edges(p)
	for i := range edges {
		edges[i].Bundled = slices.Contains(bundled, b.g.NameOf(&edges[i]))
	}
}

// dependency returns what the package installs under a name, or nil.
func (b *Binder) dependency(p *graph.Package, name graph.Name) *graph.Package {
	edges := b.g.Edges(p)
	for i := range edges {
		if edges[i].Name == name {
			return b.g.Package(edges[i].To)
		}
	}
	return nil
}

// fits reports whether a package's version is within a range.
func (b *Binder) fits(p *graph.Package, rng string) bool {
	if contains, decided := semver.Quick(rng, p.Version); decided {
		return contains
	}
	parsed := b.g.Ranges.Get(rng)
	if parsed == nil {
		parsed = semver.ParseLooseRange(rng)
	}
	return parsed.Contains(p.Semver())
}
