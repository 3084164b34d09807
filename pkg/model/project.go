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

// Registry is one point in which Bun would not reach a registry as Yarn does. It holds no secret.
type Registry struct {
	// Scope is "" for all packages whose scope has no registry of its own.
	Scope string
	// URL is "" for the default registry. It may have ${NAME} or *** in place of what is private.
	URL           string
	TokenVariable string
	// HasLogin means that Bun lacks the login, and OnlyLogin that it has the address.
	HasLogin  bool
	OnlyLogin bool
	// The other variables of a login are as in LoginVariables.
	AuthVariable, Username, PasswordVariable, EncodedPasswordVariable string

	// Gap says what Bun lacks.
	Gap Gap
	// Bun lists the targets for which this holds. It is empty for all.
	Bun []string
	// EditIn is the file in which an edit closes the gap: "bunfig.toml", also if it is empty, ".npmrc", or "none".
	EditIn string
	// Detail depends on the Gap.
	Detail string
	// Source is where Yarn has the setting.
	Source
}

// Gap is a kind of difference between Yarn's settings and Bun's. docs/records.md explains each.
type Gap string

// The gaps.
const (
	GapRegistry          Gap = ""
	GapMirror            Gap = "mirror"
	GapOtherRegistry     Gap = "otherRegistry"
	GapOtherHost         Gap = "otherHost"
	GapTarball           Gap = "tarball"
	GapOtherLogin        Gap = "otherLogin"
	GapUnsharedLogin     Gap = "unsharedLogin"
	GapVariable          Gap = "variable"
	GapConcealed         Gap = "concealed"
	GapToken             Gap = "token"
	GapMissingAuthority  Gap = "missingAuthority"
	GapAuthority         Gap = "authority"
	GapClientCertificate Gap = "clientCertificate"
	GapInsecure          Gap = "insecure"
	GapProxy             Gap = "proxy"
	GapHeader            Gap = "header"
	GapStrayLogin        Gap = "strayLogin"
)

// LoginVariables spells a login by the names of the environment variables that hold its secret. It has one of the four.
type LoginVariables struct {
	TokenVariable string
	// AuthVariable holds "user:password" in base64.
	AuthVariable string
	// Username is a name or ${NAME}. It goes with a password, or with one in base64.
	Username, PasswordVariable, EncodedPasswordVariable string
}

// Login returns the variables of the registry's login.
func (r *Registry) Login() LoginVariables {
	return LoginVariables{r.TokenVariable, r.AuthVariable, r.Username, r.PasswordVariable, r.EncodedPasswordVariable}
}

// SetLogin sets the variables of the registry's login.
func (r *Registry) SetLogin(v LoginVariables) {
	r.TokenVariable, r.AuthVariable = v.TokenVariable, v.AuthVariable
	r.Username, r.PasswordVariable, r.EncodedPasswordVariable = v.Username, v.PasswordVariable, v.EncodedPasswordVariable
}

// Type implements Record.
func (*Workspace) Type() string { return "workspace" }

// Type implements Record.
func (*Settings) Type() string { return "settings" }
