package kinds

import (
	"path"
	"slices"

	"yarn2bun/internal/project/decide/settings"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/kinds/patchpackage"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/pkg/model"
)

// Find scans the repository, and returns the records of each moved project, with those of Yarn's own settings.
// Their paths are relative to that project's root. Those about the files of no moved project go to the first.
func Find(s *scan.Scan) []*finding.Set {
	sets := make([]*finding.Set, len(s.Projects))
	for i := range sets {
		sets[i] = &finding.Set{}
	}
	indexOf := func(folder string) int { return slices.Index(s.Projects, s.ProjectAt(folder)) }
	for _, record := range Scan(s).Records() {
		i := max(indexOf(path.Dir(finding.SourceOf(record).File)), 0)
		if need, ok := record.(*model.Need); ok {
			i = indexOf(need.Folder)
		}
		if i >= 0 {
			sets[i].Add(record)
		}
	}
	for i, p := range s.Projects {
		sets[i].Rebase(func(name string) string { return repo.Relative(p.Root, name) })
		settings.Carry(settings.Project{
			Root: p.Input.Dir, Dialect: p.Dialect, LockfileFormat: p.LockfileFormat, Target: s.Target, Locked: p.Locked,
			Workspaces: p.Input.Members, Files: filesOf(s, p), Config: p.Input.Config,
		}, sets[i])
		if permit := patchpackage.HelperPermit(p); permit != nil {
			sets[i].Add(permit)
		}
		finding.SortTodos(sets[i].Todos)
	}
	return sets
}

// filesOf returns the project's own files, and those above it that are no other project's, relative to its root.
func filesOf(s *scan.Scan, p *scan.Project) (files []string) {
	for _, file := range s.Repo.Files {
		owner := s.Repo.Owner(file)
		switch {
		case owner.Role == repo.Own && owner.Project.Root == p.Root && p.Root == ".":
			files = append(files, file)
		case owner.Role == repo.Own && owner.Project.Root == p.Root, owner.Role == repo.Outside:
			files = append(files, repo.Relative(p.Root, file))
		}
	}
	slices.Sort(files)
	return files
}
