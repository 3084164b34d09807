package pipeline

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/decide"
	"yarn2bun/internal/project/edit"
	"yarn2bun/internal/project/rewrite"
	"yarn2bun/internal/project/summary"
	"yarn2bun/pkg/model"
)

// Migration says what Migrate may write. Its fields are the flags of yarn2bun.
type Migration struct{ Fix, Force, DryRun, Strict bool }

// Outcome is what Migrate did, or would do.
type Outcome struct {
	Summary *summary.Summary
	changes []*edit.Change
}

// Diff returns the edits to the project's files as a unified diff.
func (o *Outcome) Diff() string {
	var diff strings.Builder
	for _, change := range o.changes {
		diff.WriteString(change.Diff())
	}
	return diff.String()
}

// Migrate writes bun.lock, and the edits if they are asked for, all together or not at all.
// A project that was opened to switch needs no Fix for that.
func (p *Project) Migrate(m Migration) (*Outcome, error) {
	text, g, err := p.Emit()
	if err != nil {
		return nil, err
	}
	makesEdits := m.Fix || p.move != nil
	changes, err := p.planChanges()
	if !makesEdits {
		p.WarnOfEdits(err == nil)
	} else if err != nil {
		return nil, err
	}
	sum := summary.New(g, p.s.Edits, p.s.Warnings, p.dir)
	sum.Lockfile, sum.Status = filepath.ToSlash(p.Lockfile()), summary.Written
	if p.move != nil {
		p.describeMove(sum, g)
	} else {
		sum.ForbiddenScripts = decide.ForbiddenScripts(p.root(), g, p.target(), p.config)
	}

	var files []atomicfile.File
	if makesEdits {
		for _, change := range changes {
			files = append(files, change.File)
		}
	}
	existing := compareWithFile(text, p.Lockfile())
	if existing == otherLockfile && p.move != nil && p.isFromFix() {
		existing = noLockfile
	}
	if existing == sameLockfile {
		sum.Status = summary.Unchanged
	} else {
		files = append(files, atomicfile.File{Path: p.Lockfile(), Data: text})
	}

	switch {
	case m.Strict && sum.Objections() != "":
		sum.Status = summary.Refused
	case m.DryRun:
		sum.Status = summary.DryRun
	case existing == otherLockfile && !m.Force:
		const remedy = "see how with `yarn2bun --check`, or replace it with --force"
		return nil, diag.Errorf(model.Source{File: sum.Lockfile}, remedy, "this file exists and differs; nothing was written")
	default:
		if err := atomicfile.Write(files...); err != nil {
			return nil, err
		}
		sum.EditsApplied = makesEdits && len(changes) > 0
	}
	sum.Next = inFolder(p.dir, p.nextCommand(sum, existing))
	return &Outcome{sum, changes}, nil
}

// planChanges returns the files as they are after the edits. Uses go by position, so they are applied first.
func (p *Project) planChanges() ([]*edit.Change, error) {
	if p.move == nil {
		return edit.Plan(p.dir, p.s.Edits)
	}
	rewritten, err := rewrite.Edits(p.dir, p.move.Findings.Uses)
	if err != nil {
		return nil, err
	}
	return edit.Plan(p.dir, slices.Concat(rewritten, p.s.Edits))
}

// A lockfileState says what the project has in place of the bun.lock that we would write.
type lockfileState int

const (
	noLockfile lockfileState = iota
	sameLockfile
	otherLockfile
)

func compareWithFile(text []byte, path string) lockfileState {
	old, err := os.ReadFile(path)
	switch {
	case err != nil && !os.IsNotExist(err):
		return otherLockfile
	case len(old) == 0: // an empty file is what a failed `… > bun.lock` leaves
		return noLockfile
	case bytes.Equal(old, text), bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), text):
		return sameLockfile
	}
	return otherLockfile
}

// nextCommand returns the command to type next in the project's root.
func (p *Project) nextCommand(sum *summary.Summary, existing lockfileState) string {
	needsFix := len(sum.Edits) > 0 && !sum.EditsApplied
	isPending := sum.Status == summary.DryRun || sum.Status == summary.Refused
	// After --switch, "Left for you" stands between the summary and the install.
	mustRunAgain := p.move == nil && sum.Obstacle() != ""
	if !needsFix && !isPending && !mustRunAgain {
		if sum.Packages == 0 && sum.Workspaces == 1 {
			return "bun install" // Bun takes no lockfile of an empty project for frozen
		}
		return "bun install --frozen-lockfile"
	}
	line := "yarn2bun"
	if p.move != nil {
		line += " --switch"
	} else if needsFix {
		line += " --fix"
	}
	if existing == otherLockfile && isPending {
		line += " --force"
	}
	if p.Target != "" {
		line += " --bun " + cmp.Or(p.switchPin(), sum.Bun)
	}
	return line
}

// switchPin returns the release that the user named, if it makes a difference.
func (p *Project) switchPin() string {
	if p.move == nil {
		return ""
	}
	return p.Pin
}

// inFolder returns a shell command that runs line in dir.
func inFolder(dir, line string) string {
	if dir == "." {
		return line
	}
	return "cd " + cleanup.Quote(filepath.ToSlash(dir)) + " && " + line
}
