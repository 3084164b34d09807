// Package script translates shell text that calls Yarn into text that does the same with Bun.
//
// It parses the text and returns changes by position. A call that has no sure equivalent stays as it is and is
// reported as a Problem.
//
// walk.go follows the statements and the folder that each runs in. command.go finds the calls of Yarn, also behind
// wrappers. classic.go and berry.go read a call's words, and run.go, install.go and foreach.go choose Bun's.
package script

import (
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Place says where and how a piece of shell text runs.
type Place struct {
	// Folder is where the text starts, relative to the root and with slashes. It is "" if that is not known.
	Folder string
	// Script is the name that the text has among the scripts of the package.json in Folder, if it is one.
	Script string
	// File is the path of the shell script that the text is all of, if it is run as a file and so knows it as $0.
	File string
	// ImmutableInstalls means that Berry's install refuses to change the lockfile here, as it does in CI.
	ImmutableInstalls bool
	// TakesArguments means that the caller may append arguments to the text, as lint-staged does.
	TakesArguments bool
	// Templates are filled in before a shell sees the text, such as GitHub's ${{ and }}. They count as variables.
	Templates []Template
}

// Template is the pair of marks around a placeholder.
type Template struct{ Open, Close string }

// Result is what Translate found. Its offsets count the bytes of the text.
type Result struct {
	Changes  []Change
	Problems []Problem
	// Commands are those that the text runs by a fixed name, in order, also inside wrappers and through Yarn.
	Commands []Command
	// Folder is where the text ends, after its cd commands. It is "" if that is not known.
	Folder string
	// IsEmpty means that every command was obsolete, so that the changes leave only `true`.
	IsEmpty bool
}

// Change is one replacement in the text. Changes may enclose each other, but their narrowed forms never overlap.
type Change struct {
	span.Change
	Kind   model.UseKind
	Reason string
}

// Problem is something that stays as it is, though it may not work without Yarn.
type Problem struct {
	Offset       int
	What, Advice string
	// IsMinor means that nothing fails, but something behaves otherwise.
	IsMinor bool
}

// Command is one command that the text runs.
type Command struct {
	// Name is as it is written, but without a path to node_modules/.bin. A call of Yarn has the name "yarn".
	Name string
	// Arguments have no quotes. One that the shell expands is as it is written.
	Arguments []string
	// Folder is where it runs, or "" if that is not known.
	Folder     string
	Start, End int
	// Installs means that it is Yarn's or Bun's install.
	Installs bool
}

// Apply returns the text that r was found in, with its changes.
func (r Result) Apply(text string) string {
	changes := make([]span.Change, len(r.Changes))
	for i, c := range r.Changes {
		changes[i] = c.Narrow(text)
	}
	return span.Apply(text, changes)
}
