package model

// RootID is the id of the root workspace.
const RootID = "workspace:."

// Workspace is the root package or a folder that a workspaces glob matches.
type Workspace struct {
	ID      string
	Path    string
	Name    string
	Version string
	Manifest
	TrustedDependencies []string
	Globs               []string
	Skipped             string
	Lines               map[string]int
	Source
	Comments []Comment
	Repeats  []Repeat
	// HasLifecycleScript means that it has an install or prepare script, or the pre or post script of one.
	HasLifecycleScript bool
}

// Repeat is a key that package.json has more than once in one object. Yarn takes the last, and Bun may not.
type Repeat struct {
	Path []string
	// Line is that of the second one.
	Line int
}

// Comment is a key that starts with "//" in a field of package.json that lists packages.
// Yarn skips such a key, and Bun takes it for a package's name.
type Comment struct {
	// Field is "resolutions", "overrides", or a group such as "devDependencies".
	Field string
	Key   string
	Line  int
}

// Settings is what applies to the whole project.
type Settings struct {
	Registry               string
	Scopes                 Pairs
	Resolutions            []Rule
	HasOverrides           bool
	Overrides              []Rule
	Catalogs               []Catalog
	BunCatalogs            []Catalog
	Extensions             []Extension
	BunExtensions          []Extension
	PatchedDependencies    Pairs
	HasTrustedDependencies bool
	WorkspacesForm         string
	BunIgnoresWorkspaces   bool
	YarnIgnoresWorkspaces  bool
	UnknownToBun           []Registry
}

// Rule is one of Yarn's resolutions or Bun's overrides. Only an override has
// a Parent; a resolution's whole key is its Selector.
type Rule struct {
	Parent   string
	Selector string
	Value    string
	Line     int
}

// Catalog is a named set of ranges. The default catalog has no Name.
type Catalog struct {
	Name   string
	Ranges Pairs
}

// Extension adds dependencies to the packages that match name@range.
// Its Source is the settings file that has it, which may be above the project.
type Extension struct {
	Selector string
	Manifest
	Source
}

// Registry is a registry setting without its secret. No Scope means all packages.
type Registry struct {
	Scope         string
	URL           string
	TokenVariable string
	HasLogin      bool
	OnlyLogin     bool
}

// Type implements Record.
func (*Workspace) Type() string { return "workspace" }

// Type implements Record.
func (*Settings) Type() string { return "settings" }
