package pipeline

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/check"
	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// Check is buncheck. It reports how the bun.lock at path differs from what Yarn locks, and why Bun would refuse it.
func (r *Run) Check(path string) (*check.Report, error) {
	placed, err := r.s.Placed()
	if err != nil {
		return nil, err
	}
	target, err := release.ParseTarget(placed.Layout.Bun)
	if err != nil {
		return nil, diag.Errorf(model.Source{}, "correct the layout record", "%v", err)
	}
	project := check.Project{Dir: r.root(), Settings: r.s.Settings, Edits: r.s.Edits}
	for _, w := range placed.Workspaces {
		project.Workspaces = append(project.Workspaces, w.Workspace)
	}
	theirs, err := project.Loader(target).Read(path)
	if err != nil {
		return nil, err
	}
	return check.Compare(placed, theirs, project, target), nil
}
