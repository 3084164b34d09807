// Package patch reads the patches that projects keep for their dependencies, applies them as the tool that they were
// made for does, and writes them so that they fit exactly.
//
// Berry and patch-package look for a hunk near its line numbers and overlook blanks at the ends of lines. A patch
// that has outlived a few versions of its package therefore often names the wrong lines. Fit finds where the tool
// puts each hunk, and returns hunks that any program applies in the same way.
package patch

import "slices"

// Tool is the program that a patch was made for.
type Tool int

// The tools.
const (
	Berry Tool = iota
	PatchPackage
)

// Patch is one patch file.
type Patch struct {
	Tool Tool
	// Changes are made one after the other.
	Changes []Change
	// IsPlain means that the text says just what Changes says, in git's own form.
	IsPlain bool
}

// Kind says what a Change does to its file.
type Kind int

// The kinds of change.
const (
	Edit Kind = iota
	Create
	Delete
	Rename
	SetMode
)

// Change is one step of a patch. Its paths are clean, relative to the package, and have slashes.
type Change struct {
	Kind Kind
	Path string
	// From is the old path of a Rename.
	From string
	// Hunks are those of an Edit.
	Hunks []Hunk
	// File is what Create writes. SetMode uses only its IsExecutable.
	File
	// Versions is the range of a "semver exclusivity" line, or "".
	Versions string
}

// Hunk is a run of lines. OldStart and NewStart are the numbers in its header.
type Hunk struct {
	OldStart, NewStart int
	Lines              []Line
}

// Line is one line of a hunk.
type Line struct {
	// Mark is Context, Deleted or Inserted.
	Mark byte
	Text string
	// LacksNewline means that "\ No newline at end of file" follows.
	LacksNewline bool
}

// The marks that a hunk's lines start with.
const (
	Context  = ' '
	Deleted  = '-'
	Inserted = '+'
)

// File is one file of a package.
type File struct {
	Content      string
	IsExecutable bool
}

// Files are some of a package's files, by path.
type Files map[string]File

// Paths returns the files that the patch names, some of them more than once.
func (p *Patch) Paths() (paths []string) {
	for _, c := range p.Changes {
		paths = append(paths, c.Path)
		if c.Kind == Rename {
			paths = append(paths, c.From)
		}
	}
	return paths
}

// HasEdits reports whether the patch changes lines of a file, so that only the file can tell whether it fits.
func (p *Patch) HasEdits() bool {
	return slices.ContainsFunc(p.Changes, func(c Change) bool { return c.Kind == Edit })
}

// lengths returns how many lines the hunk covers before and after.
func (h Hunk) lengths() (before, after int) {
	for _, line := range h.Lines {
		if line.Mark != Inserted {
			before++
		}
		if line.Mark != Deleted {
			after++
		}
	}
	return before, after
}
