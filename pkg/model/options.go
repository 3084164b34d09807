package model

// Permit says whether Yarn runs the install scripts of dependencies.
type Permit struct {
	// Name is "" for the rule that holds for all packages which no other Permit names.
	Name string
	// Version, if set, limits the Permit to that version of the package.
	Version string
	Allowed bool
	// Source is where that is set. It has no File for Yarn's default.
	Source
}

// Option is a setting under [install] in bunfig.toml that does what one of Yarn's did.
type Option struct {
	Name string
	// Value is JSON text.
	Value  string
	Reason string
	// Source is where Yarn's setting is.
	Source
}

// Type implements Record.
func (*Permit) Type() string { return "permit" }

// Type implements Record.
func (*Option) Type() string { return "option" }
