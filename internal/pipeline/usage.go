package pipeline

import (
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

// FromUsescan reports whether AddUses adds such a record.
func FromUsescan(record model.Record) bool { return new(finding.Set).Add(record) }

// AddUses is usescan.
func (r *Run) AddUses() error {
	// Without ylparse, the lockfile still tells best which Yarn the project has.
	if r.s.Begin.Dialect == "" {
		if lockfile, err := usage.ReadLockfile(r.root()); err == nil && len(lockfile.Entries) > 0 {
			r.s.Begin.Dialect, r.s.Begin.LockfileFormat = lockfile.Dialect, lockfile.Format
		}
	}
	found, err := r.FindUses()
	if err != nil {
		return err
	}
	r.s.AddFindings(found.Records())
	return nil
}

// FindUses returns how the project uses Yarn and its packages.
func (r *Run) FindUses() (*finding.Set, error) {
	project, err := r.loadUsage()
	if err != nil {
		return nil, err
	}
	return r.scanUses(project)
}

func (r *Run) loadUsage() (*usage.Project, error) {
	if len(r.s.Workspaces) == 0 {
		if err := r.Scan(); err != nil {
			return nil, err
		}
	}
	return usage.Load(r.root(), r.dialect(), r.Target, r.s.Workspaces)
}
