package pipeline

import (
	"yarn2bun/internal/bun/check"
	"yarn2bun/internal/bun/hoist"
)

// Check is buncheck. It reports how the bun.lock at path differs from what Yarn locks, and why Bun would refuse it.
func (r *Run) Check(path string) (*check.Report, error) {
	g, target, err := r.placedGraph()
	if err != nil {
		return nil, err
	}
	if err := hoist.Verify(g); err != nil {
		return nil, err
	}
	project := check.Project{Dir: r.root(), Settings: r.s.Settings, Edits: r.s.Edits}
	for _, w := range g.RootAndMembers() {
		project.Workspaces = append(project.Workspaces, w.Workspace)
	}
	theirs, err := project.Loader(target).Read(path)
	if err != nil {
		return nil, err
	}
	return check.Compare(g, theirs, project, target), nil
}
