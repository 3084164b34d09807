package bunlock

import (
	"yarn2bun/internal/graph/keytree"
	"yarn2bun/pkg/model"
)

// Lockfile is a parsed bun.lock. If it has Faults, the rest is as much as could be read.
type Lockfile struct {
	Version int
	// Workspaces has the root first.
	Workspaces          []*Package
	PatchedDependencies model.Pairs
	Overrides           []Override
	// Catalogs has the default catalog under the name "".
	Catalogs []model.Catalog
	// Extensions are the dependencies that Bun has added because of packageExtensions.
	Extensions []Extension
	// Packages are the entries in the order of the file.
	Packages []*Package
	Tree     *keytree.Tree[*Package]
	// Faults are the reasons for which Bun would not load the file.
	Faults []Fault
}

// Package is a workspace, or the entry at one key.
type Package struct {
	Entry
	// Key is set for an entry.
	Key string
	// Path and Version are set for a workspace. The root's Path is "".
	Path, Version string
	Bundled       bool
	Line          int
	model.Manifest
}

// Override is one rule of "overrides".
type Override struct {
	model.Rule
	// IsPlain means that the rule is not in an object. Bun then takes its whole Selector for a name.
	IsPlain bool
}

// Extension is one name in the "packageExtensions" of bun.lock.
type Extension struct {
	// Package is the name@version that has gained the dependency.
	Package string
	Name    string
	Line    int
}

// Problem is a sort of Fault.
type Problem string

// The problems.
const (
	// BadVersion is a lockfileVersion that is absent, or that the target does not know.
	BadVersion Problem = "lockfile-version"
	// BadSection is a value of the wrong type outside the entries of "packages".
	BadSection Problem = "malformed-section"
	// BadEntry is an entry of "packages" that breaks a rule of Bun's.
	BadEntry Problem = "malformed-entry"
)

// Fault is one reason for which Bun would not load a file.
type Fault struct {
	Problem Problem
	// Key is set for a BadEntry.
	Key  string
	Line int
	// Detail is a sentence without its full stop.
	Detail string
}
