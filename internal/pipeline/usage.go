package pipeline

import (
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/kinds"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/pkg/model"
)

// FromUsescan reports whether AddUses adds such a record.
func FromUsescan(record model.Record) bool { return new(finding.Set).Add(record) }

// AddUses is usescan.
func (r *Run) AddUses() error {
	// Without ylparse, the lockfile still tells best which Yarn the project has.
	if r.s.Begin.Dialect == "" {
		if lockfile, err := scan.ReadLockfile(r.root()); err == nil && len(lockfile.Entries) > 0 {
			r.s.Begin.Dialect, r.s.Begin.LockfileFormat = lockfile.Dialect, lockfile.Format
		}
	}
	if len(r.s.Workspaces) == 0 {
		if err := r.Scan(); err != nil {
			return err
		}
	}
	repository, err := repo.Open(r.root())
	if err != nil {
		return err
	}
	found, err := findUses(repository, r)
	if err == nil {
		err = residue.Preview(repository, repository.Rel(r.root()), found[0])
	}
	if err == nil {
		r.s.AddFindings(found[0].Records())
	}
	return err
}

// findUses scans a repository once for the projects that are moved, whose workspaces have been read.
func findUses(repository *repo.Repository, runs ...*Run) ([]*finding.Set, error) {
	inputs := make([]scan.Input, len(runs))
	for i, r := range runs {
		config, err := r.settings()
		if err != nil {
			return nil, err
		}
		inputs[i] = scan.Input{Dir: r.root(), Dialect: r.dialect(), Members: r.s.Workspaces, Settings: r.s.Settings, Config: config}
	}
	return kinds.Find(scan.New(repository, inputs, runs[0].target(), runs[0].Pin)), nil
}

// findingsOf returns the records of usescan for each project: those that the user gave, or else those of a scan.
func findingsOf(repository *repo.Repository, projects []*Project, given []model.Record) ([][]model.Record, error) {
	if given != nil {
		root := repository.Move(repository.Rel(projects[0].root()), projects[0].s.Workspaces).Root
		return [][]model.Record{residue.Harmless(repository, root, given)}, nil
	}
	runs := make([]*Run, len(projects))
	for i, p := range projects {
		runs[i] = p.Run
	}
	sets, err := findUses(repository, runs...)
	records := make([][]model.Record, len(sets))
	for i, found := range sets {
		records[i] = found.Records()
	}
	return records, err
}
