package stream

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Package is all that the stream says about one id.
type Package struct {
	// Index is its position in Packages.All.
	Index   int
	ID      string
	Kind    model.Kind
	Name    string
	Version string
	// Entry is the last with the id; a workspace may have none.
	Entry     *model.Entry
	Meta      *model.Meta
	Workspace *model.Workspace

	semver *semver.Version
}

// Packages indexes the packages of a stream.
type Packages struct {
	// All has the workspaces by path, then the others in the order of their entries.
	All  []*Package
	byID map[string]*Package
}

// Packages returns the index, which later meta records keep up to date.
func (s *Stream) Packages() *Packages {
	if s.packages != nil {
		return s.packages
	}
	size := len(s.Workspaces) + len(s.Entries)
	index := &Packages{All: make([]*Package, 0, size), byID: make(map[string]*Package, size)}
	store := make([]Package, size)
	add := func(p Package) {
		p.Index = len(index.All)
		store[p.Index] = p
		index.All, index.byID[p.ID] = append(index.All, &store[p.Index]), &store[p.Index]
	}
	for _, w := range slices.SortedFunc(slices.Values(s.Workspaces), func(a, b *model.Workspace) int { return cmp.Compare(a.Path, b.Path) }) {
		add(Package{ID: w.ID, Kind: model.KindWorkspace, Name: w.Name, Version: w.Version, Workspace: w})
	}
	for _, e := range s.Entries {
		if p := index.byID[e.ID]; p != nil {
			p.Entry, p.Kind, p.Name = e, e.Kind, cmp.Or(p.Name, e.Name)
		} else if e.Kind != model.KindWorkspace {
			add(Package{ID: e.ID, Kind: e.Kind, Name: e.Name, Version: e.Version, Entry: e})
		}
	}
	for _, m := range s.Metas {
		index.describe(m)
	}
	s.packages = index
	return index
}

func (index *Packages) describe(m *model.Meta) {
	if p := index.byID[m.ID]; p != nil && p.Workspace == nil {
		if p.Meta = m; p.Kind != model.KindRegistry {
			p.Name = cmp.Or(m.Name, p.Name)
		}
	}
}

// Get returns the package with the id, or nil.
func (index *Packages) Get(id string) *Package { return index.byID[id] }

// Root returns the root workspace, or nil before wsscan.
func (index *Packages) Root() *Package { return index.byID[model.RootID] }

// Semver returns the package's version, or nil if it has no valid one.
func (p *Package) Semver() *semver.Version {
	if p.semver == nil {
		p.semver = semver.ParseLoose(p.Version)
	}
	return p.semver
}

// Label names the package for people: its id, or a workspace's name.
func (p *Package) Label() string {
	if p.Workspace != nil {
		return cmp.Or(p.Name, p.Workspace.File)
	}
	return p.ID
}

// Source returns where the package is declared or locked.
func (p *Package) Source() model.Source {
	if p.Workspace != nil {
		return p.Workspace.Source
	}
	return p.Entry.Source
}

// SourceOf returns where the package declares a dependency.
func (p *Package) SourceOf(name string) model.Source {
	if p.Workspace != nil {
		return model.Source{File: p.Workspace.File, Line: p.Workspace.Lines[name]}
	}
	return p.Entry.Source
}

// Dir returns the folder of a workspace, folder or link, and "" for other packages.
func (p *Package) Dir() string {
	switch p.Kind {
	case model.KindWorkspace:
		return p.Workspace.Path
	case model.KindFolder, model.KindLink:
		return p.Entry.Resolved
	}
	return ""
}

// Integrity returns the hash that bun.lock gets.
func (p *Package) Integrity() string {
	switch {
	case p.Entry == nil:
		return ""
	case p.Meta == nil:
		return p.Entry.Integrity
	case p.Kind == model.KindRegistry:
		return cmp.Or(p.Entry.Integrity, p.Meta.Integrity)
	}
	return cmp.Or(p.Meta.Integrity, p.Entry.Integrity)
}

// Peers returns the package's peers, and the names of the optional ones.
func (p *Package) Peers() (model.Pairs, []string) {
	m := p.own()
	if len(m.PeerDependencies)+len(m.OptionalPeers) == 0 && p.Meta != nil {
		m = &p.Meta.Manifest
	}
	return m.PeerDependencies, m.OptionalPeers
}

// Bundled returns the names of the dependencies that come inside the package's archive.
func (p *Package) Bundled() []string {
	switch {
	case p.Kind != model.KindRegistry && p.Kind != model.KindTarball && p.Kind != model.KindLocalTarball:
		return nil
	case len(p.Entry.Bundled) == 0 && p.Meta != nil:
		return p.Meta.Bundled
	}
	return p.Entry.Bundled
}

func (p *Package) own() *model.Manifest {
	if p.Workspace != nil {
		return &p.Workspace.Manifest
	}
	return &p.Entry.Manifest
}

// Manifest returns the entry's manifest fields with the gaps filled from the meta record.
func (p *Package) Manifest() model.Manifest {
	m := *p.own()
	if p.Meta == nil {
		return m
	}
	more := &p.Meta.Manifest
	m.PeerDependencies, m.OptionalPeers = p.Peers()
	m.Bundled = p.Bundled()
	// Berry rewrites bin, and Bun copies it as published.
	if !more.Bin.IsZero() {
		m.Bin = more.Bin
	}
	if len(m.OS)+len(m.CPU) == 0 {
		m.OS, m.CPU = more.OS, more.CPU
	}
	if len(m.Libc) == 0 {
		m.Libc = more.Libc
	}
	m.BinDir = cmp.Or(m.BinDir, more.BinDir)
	m.HasInstallScript = m.HasInstallScript || more.HasInstallScript
	return m
}

// PluginRange returns the range that stands for a plugin's protocol, where the registry package is installed as name.
// For "backstage:^" that is the range which Backstage's plugin publishes, and otherwise the exact version.
func (p *Package) PluginRange(name string) string {
	if name != p.Name {
		return "npm:" + p.ID
	}
	for _, key := range p.Entry.Patterns {
		_, params, isBackstage := strings.Cut(key, "@backstage:^::")
		rng := "^" + specifier.Param(params, "npm")
		if isBackstage && semver.ParseRange(rng).Contains(p.Semver()) {
			return rng
		}
	}
	return p.Version
}

// ListedTwice returns the names that a workspace has in more than one group of dependencies.
func (p *Package) ListedTwice() (names []string) {
	m, seen := &p.Workspace.Manifest, map[string]bool{}
	for _, dep := range slices.Concat(m.Dependencies, m.DevDependencies, m.OptionalDependencies, m.PeerDependencies) {
		if seen[dep.Name] {
			names = append(names, dep.Name)
		}
		seen[dep.Name] = true
	}
	return names
}

// UnsettlesOldBun reports whether Bun 1.2 and 1.3 take a member for changed whatever bun.lock says: it has a script
// that an install runs, lists a member twice, or has one for a peer outside its range. removed are the names
// that an edit takes out of its devDependencies.
func (p *Package) UnsettlesOldBun(members map[string]*Package, removed []string) bool {
	twice := p.ListedTwice()
	for _, name := range removed {
		if i := slices.Index(twice, name); i >= 0 {
			twice = slices.Delete(twice, i, i+1)
		}
	}
	return p.Workspace.HasLifecycleScript || slices.ContainsFunc(twice, func(name string) bool { return members[name] != nil }) ||
		slices.ContainsFunc(p.Workspace.PeerDependencies, func(peer model.Pair) bool {
			return members[peer.Name] != nil && !specifier.MeetsPeer(semver.ParseRange(peer.Value), model.KindWorkspace, members[peer.Name].Semver())
		})
}

// EdgesByPackage groups edges by the Index of their dependent, which must be in the index.
func (index *Packages) EdgesByPackage(edges []*model.Edge) [][]*model.Edge {
	grouped := make([][]*model.Edge, len(index.All))
	for start, end := 0, 0; start < len(edges); start = end {
		for end < len(edges) && edges[end].From == edges[start].From {
			end++
		}
		if own := &grouped[index.byID[edges[start].From].Index]; *own == nil {
			*own = edges[start:end:end]
		} else {
			*own = append(*own, edges[start:end]...)
		}
	}
	return grouped
}

// Compare orders packages by version, and then by id.
func Compare(a, b *Package) int {
	if x, y := a.Semver(), b.Semver(); x != nil && y != nil {
		return cmp.Or(x.Compare(y), cmp.Compare(a.ID, b.ID))
	} else if x != nil {
		return 1
	} else if y != nil {
		return -1
	}
	return cmp.Compare(a.ID, b.ID)
}
