package migrate

import (
	"context"
	"errors"
	"path"
	"slices"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/interrupt"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/project/undo"
	"yarn2bun/internal/project/verify"
	"yarn2bun/pkg/model"
)

// Run makes all the changes or none. With --switch, the caller has the lock of the repository.
func (m *Migration) Run() (*Outcome, error) {
	status, err := m.carryOut()
	if err != nil {
		return nil, err
	}
	sum := m.summary
	sum.Status = status
	isEdit := func(f *plan.File) bool { return f.Role == plan.Edited }
	sum.EditsApplied = status.IsDone() && slices.ContainsFunc(m.plan.Files(), isEdit)
	if status.IsDone() && !m.has(noLockfile) && !m.has(otherLockfile) {
		sum.Status = summary.Unchanged
	}
	for i, p := range m.projects[:min(len(m.projects), len(sum.Projects))] {
		if sum.Projects[i].Status = status; status.IsDone() && p.existing == sameLockfile {
			sum.Projects[i].Status = summary.Unchanged
		}
	}
	if m.move != nil && status.IsDone() {
		m.setList(true)
	}
	m.setNextCommands()
	return &Outcome{sum, m.shown}, nil
}

func (m *Migration) carryOut() (summary.Status, error) {
	if m.Strict && m.summary.Objections() != "" {
		return summary.Refused, nil
	}
	if refusal := m.needsForce(m.projects[0]); refusal != nil && !m.DryRun { // with --all, such a project has failed
		refusal.Cause += "; nothing was written"
		return "", refusal
	}
	if m.move == nil && !m.DryRun {
		defer atomicfile.Lock(m.plan.Top, func() {})()
	}
	ctx, stop := interrupt.Watch()
	defer stop()
	if len(m.Verify) > 0 {
		if err := m.rehearse(ctx); err != nil || !m.summary.Verify.Passed {
			return summary.Failed, err
		}
	}
	switch {
	case m.DryRun:
		return summary.DryRun, nil
	case m.move == nil:
		return summary.Written, m.plan.Apply(ctx)
	}
	if err := m.checkUnchanged(); err != nil {
		return "", err
	}
	if m.Install {
		return m.install(ctx)
	}
	return summary.Written, m.write(ctx)
}

func (m *Migration) roots() (roots []string) {
	for _, p := range m.projects {
		roots = append(roots, p.root)
	}
	return roots
}

func (m *Migration) toVerify() (projects []verify.Project) {
	for _, p := range m.projects {
		projects = append(projects, verify.Project{Root: p.root, Dialect: p.Dialect, Graph: p.Graph})
	}
	return projects
}

func (m *Migration) rehearse(ctx context.Context) (err error) {
	m.summary.Verify, err = verify.Rehearsal{
		Bun: m.Bun, Plan: m.plan, Projects: m.toVerify(), Needed: slices.Concat(m.move.workspaces, m.move.kept),
		Scripts: m.Verify, Earlier: undo.Earlier(m.plan.Top, m.roots()), Progress: m.Progress,
	}.Run(ctx)
	return err
}

// checkUnchanged spares what somebody has saved since the plan was made, as during a long rehearsal.
func (m *Migration) checkUnchanged() error {
	var faults diag.Errors
	_, changed := m.plan.FromNow()
	for _, name := range changed {
		const cause = "this file has changed while yarn2bun was running; nothing was written"
		faults = append(faults, diag.Errorf(model.Source{File: m.plan.Name(name)}, "run the command again", cause))
	}
	return faults.Err()
}

// write is a plain --switch, which leaves the clean-up to the user. It works without a record too.
func (m *Migration) write(ctx context.Context) error {
	edits := m.plan.Only(func(f *plan.File) bool { return !f.Role.IsCleanup() })
	// Even a move with nothing to edit needs a record, for the files that its clean-up removes.
	if len(edits.Files()) == 0 && len(undo.Earlier(m.plan.Top, m.roots())) > 0 {
		m.summary.Undo = m.undoCommand()
		return nil
	}
	entry, err := undo.Note(m.plan, m.roots(), nil)
	if err != nil {
		m.summary.UndoSkipped = err.Error()
		return edits.Apply(ctx)
	}
	if err := edits.Apply(ctx); err != nil {
		_ = entry.Forget() // a move that does not stand is passed over
		return err
	}
	m.summary.Undo = m.undoCommand()
	return nil
}

// install deletes what Yarn installed only when all else has passed.
func (m *Migration) install(ctx context.Context) (summary.Status, error) {
	entry, err := undo.Note(m.plan, m.roots(), undo.Installing(m.plan, m.move.workspaces, m.move.kept))
	if err != nil {
		const remedy = "name a folder that can be written in XDG_STATE_HOME, or leave out --install; nothing was changed"
		return "", diag.Errorf(model.Source{}, remedy, "--install deletes files, and cannot write the record for --undo: %v", err)
	}
	if err := m.plan.Apply(ctx); err != nil {
		_ = entry.Forget() // a move that does not stand is passed over
		return "", err
	}
	aside, err := m.plan.SetAside(m.plan.Installed())
	if err == nil {
		m.summary.Install, err = m.Bun.Install(ctx, m.plan, m.toVerify(), m.Progress)
	}
	if err == nil && m.summary.Install.Passed {
		err = entry.Finish()
	}
	if err != nil || !m.summary.Install.Passed {
		if failure := entry.Cancel(m.plan); failure != nil {
			const remedy = "see to that, then run `yarn2bun --undo --force`"
			return "", diag.Errorf(model.Source{}, remedy, "the install failed, and not all could be put back: %v", errors.Join(failure, err))
		}
		return summary.Failed, err
	}
	if err := aside.Delete(); err != nil {
		m.Progress("could not delete all that Yarn installed: " + err.Error())
	}
	// What was set aside has kept .yarn from being empty.
	isYarnFolder := func(f *plan.File) bool { return f.After == nil && path.Base(f.Path) == ".yarn" }
	m.summary.Undo, m.summary.Cleanup = m.undoCommand(), []string{}
	return summary.Written, m.plan.Only(isYarnFolder).Apply(context.WithoutCancel(ctx))
}
