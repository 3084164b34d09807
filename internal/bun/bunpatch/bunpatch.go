// Package bunpatch writes the one patch with which each Bun gives a package the files that it had under Yarn.
//
// Bun 1.2 and 1.3 apply a hunk at its line numbers without reading the lines, and make the folder of a new file in
// the project instead of the package. Bun 1.5 searches for a hunk, but by rules of its own. All keep a patch's
// carriage returns, which Berry drops, and none knows Berry's "semver exclusivity" or optional patches.
package bunpatch

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/npm/patch"
)

// Source is one of a package's patch files.
type Source struct {
	// File is relative to the project.
	File, Text string
	*patch.Patch
	// IsOptional means that Berry leaves the patch out if it does not apply.
	IsOptional bool
}

// Sources are a package's patches in the order in which they apply.
type Sources []Source

// Result is Bun's patch for a package.
type Result struct {
	// Text is "" if nothing is to be changed.
	Text string
	// Problem, if not "", names a patch that does not apply and says why. Text is then not fitted.
	Problem string
}

// NeedFiles reports whether the result depends on the package's files.
func (sources Sources) NeedFiles() bool {
	return slices.ContainsFunc(sources, func(s Source) bool { return s.IsOptional || s.HasEdits() })
}

// Paths returns the files of the package that Fit needs.
func (sources Sources) Paths() (paths []string) {
	for _, s := range sources {
		paths = append(paths, s.Paths()...)
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// Fit returns a patch that fits the package's files exactly. That is the text of a single source that already does.
func (sources Sources) Fit(files patch.Files) Result {
	var changes []patch.Change
	wasExact := true
	for _, s := range sources {
		fitted, err := s.Fit(files)
		switch {
		case err == nil:
			files, changes = fitted.Files, append(changes, fitted.Changes...)
			wasExact = wasExact && fitted.WasExact
		case s.IsOptional:
			wasExact = false
		default:
			return Result{Text: sources.Unfitted(), Problem: fmt.Sprintf("%s does not apply: %v", s.File, err)}
		}
	}
	if wasExact {
		return Result{Text: sources.Unfitted()}
	}
	return Result{Text: write(changes)}
}

// Unfitted returns the best patch that can be written without the package's files. Its hunks are those of the sources.
func (sources Sources) Unfitted() string {
	if len(sources) == 1 && sources[0].IsPlain && !slices.ContainsFunc(sources[0].Changes, createsInFolder) {
		return sources[0].Text
	}
	var changes []patch.Change
	for _, s := range sources {
		changes = append(changes, s.Changes...)
	}
	return write(changes)
}

// Key identifies what Fit returns for the package that identity describes.
func (sources Sources) Key(identity string) string {
	const revision = 1 // raise it when Fit gives another result for the same input
	hash := sha256.New()
	fmt.Fprintf(hash, "%d %q", revision, identity)
	for _, s := range sources {
		fmt.Fprintf(hash, " %q %d %t %d %s", s.File, s.Tool, s.IsOptional, len(s.Text), s.Text)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// stagedFile is where a new file is made before it is moved into its folder. Every Bun makes the folders for a move.
const stagedFile = "new-file-of-patch.tmp"

const stagingNote = "# New files are made as " + stagedFile + " and then moved, since Bun 1.2 and 1.3 make no folder for them.\n"

func createsInFolder(c patch.Change) bool {
	return c.Kind == patch.Create && strings.Contains(c.Path, "/")
}

func write(changes []patch.Change) string {
	var steps []patch.Change
	note := ""
	for _, c := range changes {
		if createsInFolder(c) {
			note = stagingNote
			steps = append(steps, patch.Change{Kind: patch.Create, Path: stagedFile, File: c.File})
			c = patch.Change{Kind: patch.Rename, From: stagedFile, Path: c.Path}
		}
		steps = append(steps, c)
	}
	return note + patch.Print(steps)
}
