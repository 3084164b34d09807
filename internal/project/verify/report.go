// Package verify runs a move: it has Bun install, compares node_modules with bun.lock, and rehearses the project's
// scripts in a copy. No other package starts Bun, Yarn or the project's code.
package verify

import (
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// Project is a project that is moved.
type Project struct {
	// Root is relative to the top of the plan.
	Root    string
	Dialect model.Dialect
	// Graph is what its bun.lock says.
	Graph *graph.Graph
}

// Report says how an install or a rehearsal went. docs/commands.md has the fields.
type Report struct {
	Bun    string  `json:"bun"`
	Passed bool    `json:"passed"`
	Steps  []*Step `json:"steps"`
	// Copy is where a failed rehearsal is kept.
	Copy string `json:"copy,omitempty"`
}

// Step is one command that was run.
type Step struct {
	Folder  string `json:"folder"`
	Command string `json:"command"`
	// Script is "" for an install.
	Script string `json:"script,omitempty"`
	// Failure is "" if it passed, and otherwise the rest of a sentence about the command.
	Failure string `json:"failure,omitempty"`
	// Output is the end of what a failed command printed.
	Output      string   `json:"output,omitempty"`
	Differences []string `json:"differences,omitempty"`
	Calls       []Call   `json:"calls,omitempty"`
	// UnderYarn is the same script in a copy that was not moved, or the step that kept Yarn from running it.
	UnderYarn *Step `json:"underYarn,omitempty"`
}

// Call is a call of Yarn that a stand-in has recorded.
type Call struct {
	Command string `json:"command"`
	Folder  string `json:"folder"`
	// Script is the innermost script of a package.json that was running, if the call still had its environment.
	Script string `json:"script,omitempty"`
}

// IsExcused reports whether a script failed, but does so under Yarn too. A call of Yarn is never excused.
func (s *Step) IsExcused() bool {
	return len(s.Calls) == 0 && s.UnderYarn != nil && s.UnderYarn.Script == s.Script && s.UnderYarn.Failure != ""
}

// Stops reports whether the step keeps the move from being made.
func (s *Step) Stops() bool { return s.Failure != "" && !s.IsExcused() }
