package pipeline

import (
	carried "yarn2bun/internal/project/decide/settings"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/settings"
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

// scanUses runs the finders, and adds the findings that come from Yarn's own settings.
func (r *Run) scanUses(project *usage.Project) (*finding.Set, error) {
	config, err := r.settings()
	if err != nil {
		return nil, err
	}
	project.Pin = r.Pin
	yarn := settings.Yarn{Project: project, Config: config}
	found := usage.Scan(project, append(finders(project), settings.NewPlugAndPlay(yarn))...)
	carried.Carry(carried.Project{
		Root: r.root(), Dialect: project.Dialect, LockfileFormat: project.LockfileFormat, Target: r.target(),
		Locked: project.Locked, Workspaces: r.s.Workspaces, Files: project.Files, Config: config,
	}, found)
	finding.SortTodos(found.Todos)
	return found, nil
}

// scanProjects returns the records of usescan for each project that is moved. Their workspaces have been read.
// A record's path is relative to its project's root. Those about files of no moved project go to the first.
func scanProjects(_ *repo.Repository, projects []*Project) ([][]model.Record, error) {
	records := make([][]model.Record, len(projects))
	for i, p := range projects {
		found, err := p.FindUses()
		if err != nil {
			return nil, err
		}
		records[i] = found.Records()
	}
	return records, nil
}

// reviewList returns what is left for the user once a plan is applied, and the mentions. The plan has the clean-up.
// Paths are relative to the top of the repository, and lines are those of the tree afterwards.
// With --uses, scanProjects has not been called.
func reviewList(
	_ *repo.Repository, _ []*Project, _ *plan.Plan, todos []*model.Todo, mentions []*model.Mention,
) ([]*model.Todo, []*model.Mention) {
	return todos, mentions
}
