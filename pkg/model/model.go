// Package model defines the records that yarn2bun's stages exchange.
// docs/records.md specifies every field. Later releases may add fields and
// record types, so use keyed struct literals and give type switches a default.
package model

// Format is the version of the stream that this release writes.
const Format = 1

// Record is a pointer to one of this package's record types.
type Record interface {
	// Type returns the value of the record's "type" field.
	Type() string
}

// Source is a 1-based line of a file. A zero Line means the whole file.
type Source struct {
	File string
	Line int
}

// Pair is one member of a JSON object of strings.
type Pair struct{ Name, Value string }

// Pairs is a JSON object of strings that keeps its order.
type Pairs []Pair

// Get returns the value of the first pair with the name.
func (p Pairs) Get(name string) (value string, ok bool) {
	for i := range p {
		if p[i].Name == name {
			return p[i].Value, true
		}
	}
	return "", false
}

// Bin is the "bin" of a package.json: one Path, or named Commands.
type Bin struct {
	Path     string
	Commands Pairs
}

// IsZero reports whether the package has no command.
func (b Bin) IsZero() bool { return b.Path == "" && len(b.Commands) == 0 }

// Manifest holds the fields of a package.json that shape an install.
type Manifest struct {
	Dependencies         Pairs
	DevDependencies      Pairs
	OptionalDependencies Pairs
	PeerDependencies     Pairs
	OptionalPeers        []string
	Bundled              []string
	Bin                  Bin
	BinDir               string
	OS, CPU, Libc        []string
	HasInstallScript     bool
}

// Dialect is the family of Yarn that wrote a lockfile.
type Dialect string

// The dialects.
const (
	V1    Dialect = "v1"
	Berry Dialect = "berry"
)

// Begin opens a stream.
type Begin struct {
	Format         int
	Dialect        Dialect
	LockfileFormat int
	Root           string
	Lockfile       string
}

// End closes a stream whose stages all succeeded.
type End struct{}

// Warning reports a loss that does not change the installed versions.
type Warning struct {
	ID      string
	Stage   string
	Message string
	Source
	// Feature tells apart the warnings with the id no-equivalent that the move must know. It is "" for all others.
	Feature string
}

// The features.
const (
	// PlugAndPlay is the Feature of the warning that Bun has no Plug'n'Play.
	PlugAndPlay = "pnp"
	// HoistingLimits is the Feature of the warning that bun.lock does not show nohoist or a limit of hoisting.
	HoistingLimits = "hoisting"
	// AllowScripts is the Feature of the warning about plugins if the only one is LavaMoat's allow-scripts.
	AllowScripts = "allow-scripts"
)

// Unknown is a record of a type that this release does not know.
type Unknown struct {
	Name string
	// JSON is the whole record on one line.
	JSON string
}

// Type implements Record.
func (*Begin) Type() string { return "begin" }

// Type implements Record.
func (*End) Type() string { return "end" }

// Type implements Record.
func (*Warning) Type() string { return "warning" }

// Type implements Record.
func (u *Unknown) Type() string { return u.Name }
