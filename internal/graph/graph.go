// Package graph holds a conversion in memory: the packages, the edges between them, and their keys in bun.lock.
//
// Packages and names are numbered once, as they come in. Edges are values in one slice, of which each package has
// a span, and they refer to packages by number. Binding fills in the edges, adapting changes a few of them,
// hoisting adds the keys, and printing and checking walk the result.
//
// The numbers mean nothing outside one run. In the stream a package goes by its text id, which RecordID gives.
package graph

import (
	"cmp"
	"slices"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Graph is a project's packages, and what the stages have found out about them.
type Graph struct {
	Source
	Names Names
	// Packages has the workspaces by path, then the others in the order of their entries.
	Packages []Package
	// Members are the workspaces other than the root that bun.lock has.
	Members []*Package
	// Layout and Keys are nil until the packages are placed.
	Layout *model.Layout
	Keys   *Keys

	// Ranges parses each version range once for all stages.
	Ranges semver.Ranges

	edges []Edge
	byID  Table[ID]
}

// Source is what a graph is made from.
type Source struct {
	Dialect model.Dialect
	// LockfileFormat is Berry's __metadata.version.
	LockfileFormat int
	Entries        []*Entry
	Workspaces     []*model.Workspace
	Settings       *model.Settings
}

// An idKey is a text id in two parts, so that a registry package's need never be joined.
type idKey struct {
	name Name
	rest string
}

// New numbers the packages of a project. Entries with the same id are one package, which gets the last of them.
func New(source Source) *Graph {
	size := len(source.Workspaces) + len(source.Entries)
	g := &Graph{Source: source, Names: newNames(size), Packages: make([]Package, 0, size), byID: NewTable[ID](size, size)}
	byPath := func(a, b *model.Workspace) int { return cmp.Compare(a.Path, b.Path) }
	for _, w := range slices.SortedFunc(slices.Values(source.Workspaces), byPath) {
		g.add(g.keyOf(w.ID), Package{Kind: model.KindWorkspace, Name: w.Name, Version: w.Version, Workspace: w})
	}
	for _, e := range g.Entries {
		g.addEntry(e)
	}
	return g
}

func (g *Graph) keyOf(recordID string) idKey {
	name, rest, _ := specifier.Split(recordID)
	return idKey{g.Names.Number(name), rest}
}

func (g *Graph) add(key idKey, p Package) ID {
	p.ID = ID(len(g.Packages) + 1)
	g.Packages = append(g.Packages, p)
	g.byID.Set(key.name, key.rest, p.ID)
	return p.ID
}

func (g *Graph) addEntry(e *Entry) {
	var key idKey
	if e.Kind == model.KindRegistry {
		key = idKey{g.Names.Number(e.Name), e.Version}
	} else {
		key = g.keyOf(e.Locator)
	}
	e.Package = g.byID.Get(key.name, key.rest)
	if known := g.Package(e.Package); known != nil {
		known.Entry, known.Kind, known.Name = e, e.Kind, cmp.Or(known.Name, e.Name)
	} else if e.Kind != model.KindWorkspace {
		e.Package = g.add(key, Package{Kind: e.Kind, Name: e.Name, Version: e.Version, Entry: e})
	}
}

// Package returns the package with the number, or nil for None.
func (g *Graph) Package(id ID) *Package {
	if id == None {
		return nil
	}
	return &g.Packages[id.Index()]
}

// Lookup returns the package with a text id, or nil.
func (g *Graph) Lookup(recordID string) *Package {
	name, rest, _ := specifier.Split(recordID)
	number, isKnown := g.Names.Lookup(name)
	if !isKnown {
		return nil
	}
	return g.Package(g.byID.Get(number, rest))
}

// WorkspaceAt returns the workspace in a folder, whether or not Yarn skips it, or nil.
func (g *Graph) WorkspaceAt(dir string) *Package { return g.Lookup("workspace:" + dir) }

// Root returns the root workspace, or nil if the graph has none.
func (g *Graph) Root() *Package { return g.Lookup(model.RootID) }

// RootAndMembers returns the workspaces of bun.lock, the root first.
func (g *Graph) RootAndMembers() []*Package { return append([]*Package{g.Root()}, g.Members...) }

// Describe gives a package its metadata.
func (g *Graph) Describe(p *Package, meta *Meta) {
	p.Meta = meta
	if p.Kind != model.KindRegistry {
		p.Name = cmp.Or(meta.Name, p.Name)
	}
}

// Unbind forgets the members, edges, layout and keys, so that the graph can be bound again.
func (g *Graph) Unbind() {
	g.Members, g.Layout, g.Keys, g.edges = nil, nil, nil, nil
	for i := range g.Packages {
		g.Packages[i].edges, g.Packages[i].Patches = span{}, nil
	}
}
