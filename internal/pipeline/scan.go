package pipeline

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

// FromScan reports whether Scan adds such a record.
func FromScan(record model.Record) bool {
	switch r := record.(type) {
	case *model.Workspace, *model.Settings:
		return true
	case *model.Warning:
		return r.Stage == "wsscan"
	}
	return false
}

// Scan is wsscan.
func (r *Run) Scan() error {
	project, err := r.findWorkspaces()
	if err != nil {
		return err
	}
	settings, err := r.settings()
	if err != nil {
		return err
	}
	record := project.Settings(settings)
	ofBun, err := r.addBunSettings(record, settings)
	if err != nil {
		return err
	}
	r.s.AddProject(project.Workspaces, record)
	isSeenTo := func(w *model.Warning) bool {
		return r.isMoved && (w.Feature == model.HoistingLimits || w.Feature == model.AllowScripts)
	}
	r.s.Warn("wsscan", append(slices.DeleteFunc(project.Warnings, isSeenTo), ofBun...))
	return nil
}

func (r *Run) findWorkspaces() (*workspace.Project, error) {
	if result := r.earlyScan; result != nil {
		r.earlyScan = nil
		return result()
	}
	return workspace.Scan(r.root(), r.dialect(), r.s.Begin.LockfileFormat)
}

// scanUnlessScanned scans the project unless that has been done, and checks what binding relies on.
func (r *Run) scanUnlessScanned() error {
	switch {
	case r.s.Begin.Dialect == "":
		return diag.Errorf(model.Source{}, "start the pipeline with `ylparse yarn.lock`", "the stream has no lockfile")
	case len(r.s.Workspaces) == 0 && r.s.Settings == nil:
		return r.Scan()
	case r.s.Settings == nil || r.s.Graph().Root() == nil:
		const cause = "the stream lacks the root workspace or the settings record"
		return diag.Errorf(model.Source{}, "pipe the stream through `wsscan` again", cause)
	}
	return nil
}
