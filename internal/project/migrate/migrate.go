// Package migrate turns converted projects into one plan and its summary, and carries the plan out: with a
// rehearsal before it, an install after it and a record for --undo, as far as these are asked for.
package migrate

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/project/decide"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/project/verify"
	"yarn2bun/pkg/model"
)

// Request has the flags of yarn2bun.
type Request struct {
	Fix, All, Force, DryRun, Strict, Install bool
	// Verify are the scripts of a rehearsal.
	Verify []string
	// Release is what the next command needs as its --bun, or "".
	Release string
	// Bun is set for Install and Verify.
	Bun *verify.Bun
	// Progress is told of each step that may take long.
	Progress verify.Progress
}

// Project is a project that has been converted in memory.
type Project struct {
	// Dir is its root, as the user would spell it.
	Dir     string
	Dialect model.Dialect
	// Lockfile is the text of bun.lock, and Graph what it says.
	Lockfile []byte
	Graph    *graph.Graph
	Edits    []*model.Edit
	Warnings []*model.Warning
	// ForbiddenScripts are for the summary without --switch.
	ForbiddenScripts []string

	// Move is nil without --switch.
	Move *decide.Move
	// Unmoved yields each bun.lock that yarn2bun writes without --switch, for any Bun.
	Unmoved func(yield func(lockfile []byte) bool)

	// root is relative to the top of the plan.
	root     string
	existing lockfileState
}

// Migration is a plan that is ready to be carried out.
type Migration struct {
	Request
	// dir is the folder that paths are told from, as the user would spell it.
	dir      string
	projects []*Project
	plan     *plan.Plan
	// shown has the edits that the diff shows, which without --fix are not in the plan.
	shown   *plan.Plan
	summary *summary.Summary
	// move is nil without --switch.
	move *move
}

// Outcome is what Run did, or would do.
type Outcome struct {
	Summary *summary.Summary
	shown   *plan.Plan
}

// Diff returns the edits to the project's files as a unified diff, unless they have been made or have failed.
func (o *Outcome) Diff() string {
	if o.Summary.EditsApplied || o.Summary.Status == summary.Failed {
		return ""
	}
	return o.shown.Diff()
}

// CanEdit reports whether --fix could make the edits of the project in dir.
func CanEdit(dir string, edits []*model.Edit) bool { return plan.New(dir).Edit(".", edits) == nil }

// Convert plans bun.lock, and with Fix the edits that it needs.
func Convert(p *Project, request Request) (*Migration, error) {
	p.root = "."
	m := &Migration{Request: request, dir: p.Dir, projects: []*Project{p}, plan: plan.New(p.Dir)}
	if m.shown = m.plan; !m.Fix {
		m.shown = plan.New(p.Dir)
	}
	if err := m.shown.Edit(".", p.Edits); err != nil && m.Fix {
		return nil, err
	} else if err != nil {
		m.shown = plan.New(p.Dir) // a warning has named each edit
	}
	m.summary = p.summary()
	m.summary.ForbiddenScripts = p.ForbiddenScripts
	return m, m.addLockfile(p)
}

func (p *Project) summary() *summary.Summary {
	sum := summary.New(p.Graph, p.Edits, p.Warnings, p.Dir)
	sum.Lockfile = filepath.ToSlash(p.lockfilePath())
	return sum
}

func (p *Project) lockfilePath() string { return filepath.Join(p.Dir, "bun.lock") }

// A lockfileState says what a project has in place of the bun.lock that we would write.
type lockfileState int

const (
	noLockfile lockfileState = iota
	sameLockfile
	otherLockfile
)

// addLockfile adds bun.lock to the plan, unless it is there already. --switch takes one of --fix for none.
func (m *Migration) addLockfile(p *Project) error {
	old, err := os.ReadFile(p.lockfilePath())
	isSame := func(text []byte) bool {
		return bytes.Equal(old, text) || bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), text)
	}
	switch {
	case err != nil && !os.IsNotExist(err):
		p.existing = otherLockfile
	case len(old) == 0: // an empty file is what a failed `… > bun.lock` leaves
	case isSame(p.Lockfile):
		p.existing = sameLockfile
		return nil
	case p.Move == nil:
		p.existing = otherLockfile
	default:
		p.existing = otherLockfile
		for unmoved := range p.Unmoved {
			if isSame(unmoved) {
				p.existing = noLockfile
				break
			}
		}
	}
	return m.plan.Set(path.Join(p.root, "bun.lock"), p.Lockfile, plan.Lockfile)
}

// needsForce returns the error for a bun.lock that is somebody else's, or nil.
func (m *Migration) needsForce(p *Project) *diag.Error {
	if p.existing != otherLockfile || m.Force {
		return nil
	}
	const remedy = "see how with `yarn2bun --check`, or replace it with --force"
	return diag.Errorf(model.Source{File: filepath.ToSlash(p.lockfilePath())}, remedy, "this file exists and differs")
}

func (m *Migration) has(state lockfileState) bool {
	return slices.ContainsFunc(m.projects, func(p *Project) bool { return p.existing == state })
}
