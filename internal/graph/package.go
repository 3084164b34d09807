package graph

import (
	"cmp"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// ID is the number of a package.
type ID int32

// None is the ID of no package.
const None ID = 0

// Index returns the package's position in Graph.Packages, which suits any table with an item for each package.
func (id ID) Index() int { return int(id) - 1 }

// Package is a workspace, or what one or more entries lock.
type Package struct {
	ID      ID
	edges   span
	Kind    model.Kind
	Name    string
	Version string
	// Entry is the last that locks it. A workspace may have none.
	Entry *Entry
	// Meta is nil for a workspace, and for a package that nothing has reached yet.
	Meta      *Meta
	Workspace *model.Workspace
	// Patches is nil unless it is bound, and Yarn applies a patch of the user's to it.
	Patches *Patches

	semver *semver.Version
}

// Patches says how the dependents of a package get it.
type Patches struct {
	// Lists are the distinct lists of patch files. There is at least one.
	Lists [][]string
	// IsAlsoUnpatched means that some dependent gets it without a patch.
	IsAlsoUnpatched bool
}

// IsRoot reports whether the package is the root workspace.
func (p *Package) IsRoot() bool { return p.Workspace != nil && p.Workspace.ID == model.RootID }

// RecordID returns the package's id in the stream, which messages use too.
func (p *Package) RecordID() string {
	if p.Workspace != nil {
		return p.Workspace.ID
	}
	return p.Entry.RecordID()
}

// Label names the package for people: by its id, or a workspace by its name.
func (p *Package) Label() string {
	if p.Workspace != nil {
		return cmp.Or(p.Name, p.Workspace.File)
	}
	return p.RecordID()
}

// Semver returns the package's version, or nil if it has no valid one.
func (p *Package) Semver() *semver.Version {
	if p.semver == nil {
		p.semver = semver.ParseLoose(p.Version)
	}
	return p.semver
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

// IsAtPath reports whether a dependency reaches the package by a path: it is a folder of any kind, or a local tarball.
func (p *Package) IsAtPath() bool { return p.Dir() != "" || p.Kind == model.KindLocalTarball }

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

// fields returns what the project itself says of the package: a workspace's manifest, or an entry's Fields.
func (p *Package) fields() *model.Manifest {
	if p.Workspace != nil {
		return &p.Workspace.Manifest
	}
	return orEmpty(p.Entry.Fields)
}

// Peers returns the package's peers, and the names of the optional ones.
func (p *Package) Peers() (peers model.Pairs, optional []string) {
	m := p.fields()
	if len(m.PeerDependencies)+len(m.OptionalPeers) == 0 && p.Meta != nil {
		m = p.Meta.Manifest
	}
	return m.PeerDependencies, m.OptionalPeers
}

// Bundled returns the names of the dependencies that come inside the package's archive.
func (p *Package) Bundled() []string {
	if p.Kind != model.KindRegistry && p.Kind != model.KindTarball && p.Kind != model.KindLocalTarball {
		return nil
	}
	if own := p.fields().Bundled; len(own) > 0 || p.Meta == nil {
		return own
	}
	return p.Meta.Bundled
}

// Manifest returns the package's manifest fields. Its metadata fills the gaps of its entry.
func (p *Package) Manifest() model.Manifest {
	if p.Workspace != nil {
		return p.Workspace.Manifest
	}
	m := p.Entry.Manifest()
	if p.Meta == nil {
		return m
	}
	m.PeerDependencies, m.OptionalPeers = p.Peers()
	m.Bundled = p.Bundled()
	if !p.Meta.Bin.IsZero() { // Berry's entry has its own rewriting of the published one
		m.Bin = p.Meta.Bin
	}
	if len(m.OS)+len(m.CPU) == 0 {
		m.OS, m.CPU = p.Meta.OS, p.Meta.CPU
	}
	if len(m.Libc) == 0 {
		m.Libc = p.Meta.Libc
	}
	m.BinDir = cmp.Or(m.BinDir, p.Meta.BinDir)
	m.HasInstallScript = m.HasInstallScript || p.Meta.HasInstallScript
	return m
}

// Compare orders packages by version, and then by id. One without a valid version comes first.
func Compare(a, b *Package) int {
	first, second := a.Semver(), b.Semver()
	order := 0
	switch {
	case first != nil && second != nil:
		order = first.Compare(second)
	case first != nil:
		order = 1
	case second != nil:
		order = -1
	}
	if order != 0 {
		return order
	}
	return cmp.Compare(a.RecordID(), b.RecordID())
}
