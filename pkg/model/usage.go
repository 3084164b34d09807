package model

// Use is a piece of a file that relies on Yarn, with the text that does the same under Bun.
type Use struct {
	Kind UseKind
	// Text is what the file has at Line and Column, with the file's own escapes and line ends. It is never empty.
	Text string
	// Replacement is written as it is. Only the part that differs from Text changes the file.
	Replacement string
	// Reason says why, where the two texts do not show it.
	Reason string
	Source
	// Column counts the bytes of the line in UTF-8, from 1.
	Column int
}

// UseKind says what a Use is about. Later releases may add kinds.
type UseKind string

// The kinds of uses.
const (
	UseCall    UseKind = "call"    // a call of yarn
	UseShell   UseKind = "shell"   // something that Yarn did around a script, or that Berry's shell did in it
	UseCI      UseKind = "ci"      // a step or a cache of a CI service
	UseImage   UseKind = "image"   // an instruction of a Dockerfile
	UsePatch   UseKind = "patch"   // a call of patch-package, or one of its patches
	UseSetting UseKind = "setting" // a setting that names Yarn
)

// Todo is something that relies on Yarn and has no sure equivalent. It is an item of "Left for you".
type Todo struct {
	Stops  Stops
	What   string
	Advice string
	Source
	// ID names the cause. It is "" in a record from a release that had no ids.
	ID string
}

// Stops says what fails first if a Todo is not done.
type Stops string

// What a Todo may stop, the most urgent first.
const (
	StopsInstall Stops = "install" // bun install
	StopsScript  Stops = "script"  // a script, a git hook or the project's own code
	StopsCI      Stops = "ci"      // a job of CI, the build of an image, or a deployment
	StopsNothing Stops = "nothing" // nothing fails, but something behaves otherwise
)

// Need is a package or a command that the project's own code takes from node_modules, whether it is declared or not.
type Need struct {
	Kind NeedKind
	// Name is that of the package or the command.
	Name string
	// Folder is where the search for node_modules starts, relative to the root.
	Folder string
	// Dev means that only development needs it: a test, a tool's settings, a script or the type checker.
	Dev bool
	Source
}

// NeedKind says how the code asks for a Need. Later releases may add kinds.
type NeedKind string

// The kinds of needs.
const (
	NeedImport  NeedKind = "import"
	NeedTypes   NeedKind = "types"
	NeedCommand NeedKind = "command"
	// NeedSubcommand is a call such as "turbo prune", which some releases of a tool cannot do for Bun.
	NeedSubcommand NeedKind = "subcommand"
)

// Mention is a document that speaks of Yarn. Line is the first of the Count lines that do.
type Mention struct {
	Count int
	Source
}

// Type implements Record.
func (*Use) Type() string { return "use" }

// Type implements Record.
func (*Todo) Type() string { return "todo" }

// Type implements Record.
func (*Need) Type() string { return "need" }

// Type implements Record.
func (*Mention) Type() string { return "mention" }
