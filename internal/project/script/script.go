// Package script translates shell text that calls Yarn into text that does the same with Bun.
//
// It parses the text and returns changes by position. A call that has no sure equivalent stays as it is and is
// reported as a Problem.
//
// walk.go follows the statements and the folder that each runs in. command.go finds the calls of Yarn, also behind
// wrappers. classic.go and berry.go read a call's words, and run.go, install.go and foreach.go choose Bun's.
package script

import (
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Place says where and how a piece of shell text runs.
type Place struct {
	// Folder is where the text starts. It is "" if that is not known.
	Folder string
	// Project is the root of the project that a call in a folder that is not known is taken for. If it is "", such a
	// call is translated only if all the projects that it may be meant for are moved, and agree on the translation.
	Project string
	// Script is the name that the text has among the scripts of the package.json in Folder, if it is one.
	Script string
	// File is the path of the shell script that the text is all of, if it is run as a file and so knows it as $0.
	File string
	// ImmutableInstalls means that Berry's install refuses to change the lockfile here, as it does in CI.
	ImmutableInstalls bool
	// IgnoresScripts means that a variable of the machine keeps Yarn's install from running any script.
	IgnoresScripts bool
	// TakesArguments means that the caller may append arguments to the text, as lint-staged does.
	TakesArguments bool
	// Templates are filled in before a shell sees the text, such as GitHub's ${{ and }}. They count as variables.
	Templates []Template
	// Variables has the values of the environment that are known, as from a Dockerfile's ENV.
	Variables map[string]string
	// Locate, if set, returns the folder for an absolute path on the machine, or "" if that is not known.
	Locate func(absolute string) string
	// NoPOSIX means that PowerShell or cmd runs the text, or no shell at all. Only plain words may replace words.
	NoPOSIX bool
	// IsInstalled means that a full install has run earlier on this machine.
	IsInstalled bool
	// IsDocument means that the text is for a reader, who is better served by a short command than by an exact one.
	IsDocument bool
	// KeepsSetup means that the commands which install Yarn stay as they are.
	KeepsSetup bool
	// IsSkippedInProduction means that the script is a root's `prepare`, and that Result.SkipsPrepare has named that root.
	IsSkippedInProduction bool
}

// Template is the pair of marks around a placeholder.
type Template struct{ Open, Close string }

// Result is what Translate found. Its offsets count the bytes of the text.
type Result struct {
	Changes  []Change
	Problems []Problem
	// Commands are those that the text runs by a fixed name or by a path, in order, also inside wrappers and through Yarn.
	Commands []Command
	// Folder is where the text ends, after its cd commands. It is "" if that is not known.
	Folder string
	// IsEmpty means that every command was obsolete, so that the changes leave only `true`.
	IsEmpty bool
	// Scripts are those of any package.json that the text may run by itself, by their names before the move.
	Scripts []ScriptName
	// NeedsBun means that the text called Yarn for a project that is moved, or runs a tool that will now choose Bun.
	NeedsBun bool
	// KeepsYarn means that a call of Yarn stays.
	KeepsYarn bool
	// ProvidesBun means that the text, with its changes, installs Bun.
	ProvidesBun bool
	// SkipsPrepare has the roots of the projects that the text installs for production. Yarn v1 then skipped the root's
	// `prepare`, so the caller must translate that script with Place.IsSkippedInProduction.
	SkipsPrepare []string
	// GivesArguments has the scripts that the text gives arguments to, and that the caller must therefore translate with
	// Place.TakesArguments. Otherwise they would not reach every workspace that those scripts run in.
	GivesArguments []ScriptName
}

// ScriptName names a script of the package.json in a folder.
type ScriptName struct{ Folder, Name string } //nolint:revive // Name is one of its fields.

// Change is one replacement in the text. Changes may enclose each other, but their narrowed forms never overlap.
type Change struct {
	span.Change
	Kind   model.UseKind
	Reason string
}

// Problem is something that stays as it is, though it may not work without Yarn.
type Problem struct {
	Offset int
	// Item stops nothing if something only behaves otherwise. In any other, the caller says what it stops.
	finding.Item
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

// addNeeds takes over what text inside this one needs of the machine and of other scripts.
func (r *Result) addNeeds(inner Result) {
	r.NeedsBun = r.NeedsBun || inner.NeedsBun
	r.SkipsPrepare = append(r.SkipsPrepare, inner.SkipsPrepare...)
	r.GivesArguments = append(r.GivesArguments, inner.GivesArguments...)
}
