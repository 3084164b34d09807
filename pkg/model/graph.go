package model

// Group is the section of a manifest that declares a dependency.
type Group string

// The groups.
const (
	Prod         Group = "prod"
	Dev          Group = "dev"
	Optional     Group = "optional"
	Peer         Group = "peer"
	OptionalPeer Group = "optionalPeer"
)

// IsPeer reports whether the group is Peer or OptionalPeer.
func (g Group) IsPeer() bool { return g == Peer || g == OptionalPeer }

// Edge is one dependency, bound to a package.
type Edge struct {
	From       string
	Name       string
	Range      string
	Group      Group
	To         string
	Resolution string
	Bundled    bool
	Unmet      bool
	MetInYarn  bool
}

// Key is one place of a package in bun.lock.
type Key struct {
	Key     string
	ID      string
	Path    string
	Bundled bool
}

// Layout is what bun.lock has besides workspaces and packages.
type Layout struct {
	Bun                 string
	Overrides           []Rule
	Catalogs            []Catalog
	TrustedDependencies []string
	PatchedDependencies Pairs
	Names               Pairs
}

// Edit is a change to a file of the project that Bun needs.
type Edit struct {
	File string
	Path []string
	// Value is JSON text.
	Value  string
	Reason string
	// Remove means that the key at Path goes away. Such an edit has no Value.
	Remove bool
	// MoveTo is where the removed value is kept, if anywhere. Several values that meet there form a list.
	MoveTo []string
	// Sorted means that a new key goes before the first that sorts after it, and not last.
	Sorted bool
	// KeepLast limits Remove to the earlier members of a repeated key.
	KeepLast bool
}

// Type implements Record.
func (*Edge) Type() string { return "edge" }

// Type implements Record.
func (*Key) Type() string { return "key" }

// Type implements Record.
func (*Layout) Type() string { return "layout" }

// Type implements Record.
func (*Edit) Type() string { return "edit" }
