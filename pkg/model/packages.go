package model

// Kind says where a package comes from.
type Kind string

// The kinds of package. Unpinned and Unsupported entries cannot be installed.
const (
	KindRegistry     Kind = "registry"
	KindWorkspace    Kind = "workspace"
	KindTarball      Kind = "tarball"
	KindLocalTarball Kind = "localTarball"
	KindFolder       Kind = "folder"
	KindLink         Kind = "link"
	KindGit          Kind = "git"
	KindGitHub       Kind = "github"
	KindUnpinned     Kind = "unpinned"
	KindUnsupported  Kind = "unsupported"
)

// Entry is one entry of a yarn.lock.
type Entry struct {
	ID        string
	Kind      Kind
	Name      string
	Version   string
	Patterns  []string
	Resolved  string
	Commit    string
	Integrity string
	Patches   []string
	Manifest
	Source
}

// Meta is what a package's manifest says and its Entry does not.
type Meta struct {
	ID   string
	Name string
	Manifest
	Tarball          string
	Integrity        string
	Tag              string
	DependsOnNodeGyp bool
	Missing          bool
	// Comments are set only for a package in a folder, whose package.json Bun reads at each install.
	Comments []Comment
	// Private means that GitHub's API has the package's repository only for a token.
	Private bool
}

// Type implements Record.
func (*Entry) Type() string { return "entry" }

// Type implements Record.
func (*Meta) Type() string { return "meta" }
