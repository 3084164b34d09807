package pipeline

import (
	"yarn2bun/internal/project/usage"
)

// FindUses is usescan.
func (r *Run) FindUses() (*usage.Findings, error) {
	project, err := r.loadUsage()
	if err != nil {
		return nil, err
	}
	found := usage.Scan(project, finders(project)...)
	return found, r.carrySettings(found)
}

func (r *Run) loadUsage() (*usage.Project, error) {
	if len(r.s.Workspaces) == 0 {
		if err := r.Scan(); err != nil {
			return nil, err
		}
	}
	return usage.Load(r.root(), r.dialect(), r.Target, r.s.Workspaces)
}
