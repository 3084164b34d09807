// Package bind binds each dependency to the package that Yarn installs for it.
// All that is particular to Yarn v1 or to Berry ends here.
package bind

import (
	"errors"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// Graph is the result of binding.
type Graph struct {
	// Edges are grouped by dependent, and have their ranges as declared.
	Edges []*model.Edge
	// Unlocked are members' optional dependencies that have no package.
	Unlocked []*model.Edge
	// Members are the workspaces other than the root that bun.lock gets.
	Members []*stream.Package
	// Patches has the user's patch files by package id.
	Patches  map[string][]string
	Warnings diag.Warnings
}

// Binder walks from the workspaces to all that they need. Some packages'
// dependencies are known only with their metadata, so call Walk and add meta
// records to the stream until it asks for none; then call Finish.
type Binder struct {
	Graph
	settings *model.Settings
	index    *stream.Packages
	dialect  dialect
	lock     lock
	members  map[string]*stream.Package // by name
	ranges   semver.Ranges

	nodes    []node // by the package's Index
	queue    []*stream.Package
	lacking  []*stream.Package // reached since the last Walk, without metadata
	faults   []fault
	unlocked []unlocked
	fromDisk bool // a workspace's own dependency has a fault
}

// A dialect has the rules of one family of Yarn.
type dialect interface {
	// needsMeta reports whether the package's dependencies depend on its metadata.
	needsMeta(p *stream.Package) bool
	// declared appends the package's dependencies, without peers.
	declared(list []edge, p *stream.Package) []edge
	// bind finds what a dependency installs.
	bind(from *stream.Package, name, rng string) (target, error)
	// peers returns the package's peers, and the names of the optional ones.
	peers(p *stream.Package) (model.Pairs, []string)
	// settle runs once all is reached.
	settle()
}

// A target is what a dependency installs, and how it came to that.
type target struct {
	pkg        *stream.Package
	entry      *model.Entry // nil for a workspace that was found by name or path
	resolution string
}

type node struct {
	reached bool
	// parent first depended on it, under name.
	parent     *stream.Package
	name       string
	edges      []edge
	dependents []*stream.Package
	// patches are the distinct lists of patch files that it is reached with.
	patches   [][]string
	unpatched bool // it is also reached with none
}

type edge struct {
	model.Edge
	to *stream.Package
	// wanted is the range that Yarn uses, which is another's if two groups have the name.
	wanted string
}

type fault struct {
	from *stream.Package
	name string
	*diag.Error
}

// New returns a Binder for a stream with entries, workspaces and settings.
func New(s *stream.Stream) *Binder {
	index := s.Packages()
	b := &Binder{settings: s.Settings, index: index, members: map[string]*stream.Package{}, nodes: make([]node, len(index.All))}
	for _, p := range index.All {
		if p.Workspace != nil && p.Workspace.Skipped == "" && p.ID != model.RootID {
			b.Members, b.members[p.Name] = append(b.Members, p), p
		}
	}
	if s.Begin.Dialect == model.Berry {
		b.lock = newLock(s.Entries, index, berryKey)
		b.dialect = newBerry(b, s.Begin.LockfileFormat, s.Entries)
	} else {
		b.lock = newLock(s.Entries, index, v1Key)
		b.dialect = newV1(b)
	}
	b.reach(index.Root())
	for _, member := range b.Members {
		b.reach(member)
	}
	return b
}

func (b *Binder) reach(p *stream.Package) {
	if n := &b.nodes[p.Index]; !n.reached {
		n.reached, b.queue = true, append(b.queue, p)
		if p.Workspace == nil && p.Meta == nil {
			b.lacking = append(b.lacking, p)
		}
	}
}

// Walk binds what it can, and returns the packages newly reached that have no metadata.
func (b *Binder) Walk() (lacking []*stream.Package) {
	var waiting []*stream.Package
	var scratch []edge
	for i := 0; i < len(b.queue); i++ {
		p := b.queue[i]
		if p.Meta == nil && b.dialect.needsMeta(p) {
			waiting = append(waiting, p)
			continue
		}
		scratch = b.dialect.declared(scratch[:0], p)
		b.nodes[p.Index].edges = slices.Clone(scratch)
		for j := range scratch {
			b.follow(p, &b.nodes[p.Index].edges[j])
		}
	}
	lacking, b.lacking, b.queue = b.lacking, nil, waiting
	return lacking
}

func (b *Binder) follow(from *stream.Package, e *edge) {
	t, err := b.dialect.bind(from, e.Name, e.wanted)
	if errors.Is(err, errNoEntry) && from.Workspace != nil {
		t, err = b.pinned(from, e.Name, e.wanted)
	}
	if errors.Is(err, errNoEntry) && b.mayBeUnlocked(from, e) {
		b.unlocked = append(b.unlocked, unlocked{from, e})
		return
	}
	if err == nil {
		err = b.check(from, e.Name, t)
	}
	if err != nil {
		b.fail(from, e, err)
		return
	}
	e.to, e.Resolution = t.pkg, t.resolution
	if n := &b.nodes[t.pkg.Index]; !n.reached {
		n.parent, n.name = from, e.Name
	}
	b.reach(t.pkg)
	if n := &b.nodes[t.pkg.Index]; t.entry == nil || len(t.entry.Patches) == 0 {
		n.unpatched = true
	} else if !slices.ContainsFunc(n.patches, func(list []string) bool { return slices.Equal(list, t.entry.Patches) }) {
		n.patches = append(n.patches, t.entry.Patches)
	}
}

// Outdated returns the faults found so far if a workspace has one. No metadata
// can excuse those, so there is no point in fetching it.
func (b *Binder) Outdated() error {
	if !b.fromDisk {
		return nil
	}
	return b.err()
}

// Finish adds the peers and returns the graph, or every dependency that could not be bound.
func (b *Binder) Finish() (*Graph, error) {
	b.settleUnlocked()
	if err := b.err(); err != nil {
		return nil, err
	}
	b.dialect.settle()
	reached := b.retrace()
	if err := b.collectPatches(reached); err != nil {
		return nil, err
	}
	peers := newPeerBinder(b, reached)
	b.Edges = make([]*model.Edge, 0, 4*len(reached))
	for _, p := range reached {
		bundled := p.Bundled()
		for i := range b.nodes[p.Index].edges {
			e := &b.nodes[p.Index].edges[i]
			e.From, e.To = p.ID, e.to.ID
			e.Bundled = slices.Contains(bundled, e.Name)
			if !e.Bundled || e.to.Workspace == nil { // bun.lock cannot mark a workspace as bundled, and the tarball has its own copy
				b.Edges = append(b.Edges, &e.Edge)
			}
		}
		b.Edges = peers.append(b.Edges, p)
	}
	slices.SortFunc(b.Members, func(x, y *stream.Package) int { return x.Index - y.Index })
	return &b.Graph, nil
}

// retrace drops the edges without a target, notes each package's dependents,
// and returns the packages that are still reached, in the index's order.
func (b *Binder) retrace() []*stream.Package {
	for i := range b.nodes {
		b.nodes[i].reached, b.nodes[i].dependents = false, nil
	}
	b.queue = make([]*stream.Package, 0, len(b.nodes))
	for _, w := range append([]*stream.Package{b.index.Root()}, b.Members...) {
		b.reach(w)
	}
	for i := 0; i < len(b.queue); i++ {
		n := &b.nodes[b.queue[i].Index]
		n.edges = slices.DeleteFunc(n.edges, func(e edge) bool { return e.to == nil })
		for j := range n.edges {
			to := n.edges[j].to
			b.nodes[to.Index].dependents = append(b.nodes[to.Index].dependents, b.queue[i])
			b.reach(to)
		}
	}
	return slices.DeleteFunc(slices.Clone(b.index.All), func(p *stream.Package) bool { return !b.nodes[p.Index].reached })
}

// dependency returns what the package installs under a name, or nil.
func (b *Binder) dependency(p *stream.Package, name string) *stream.Package {
	edges := b.nodes[p.Index].edges
	for i := range edges {
		if edges[i].Name == name {
			return edges[i].to
		}
	}
	return nil
}

// appendGroups appends the dependencies that a manifest gives p. As in Bun, an optional
// one takes the place of the first other of its name, except in a member.
func appendGroups(list []edge, p *stream.Package, m *model.Manifest) []edge {
	isMember := p.Workspace != nil && p.ID != model.RootID
	add := func(group model.Group, deps model.Pairs) {
		for _, dep := range deps {
			_, isReplaced := m.OptionalDependencies.Get(dep.Name)
			if isReplaced && group == model.Dev {
				_, isProd := m.Dependencies.Get(dep.Name)
				isReplaced = !isProd
			}
			if !isReplaced || group == model.Optional || isMember {
				list = append(list, edge{Edge: model.Edge{Name: dep.Name, Range: dep.Value, Group: group}, wanted: dep.Value})
			}
		}
	}
	add(model.Prod, m.Dependencies)
	if p.Workspace != nil {
		add(model.Dev, m.DevDependencies)
	}
	add(model.Optional, m.OptionalDependencies)
	return list
}

// fits reports whether a version is within a range.
func (b *Binder) fits(p *stream.Package, rng string) bool {
	if contains, decided := semver.Quick(rng, p.Version); decided {
		return contains
	}
	r := b.ranges.Get(rng)
	if r == nil {
		r = semver.ParseLooseRange(rng)
	}
	return r.Contains(p.Semver())
}
