package migrate

import (
	"cmp"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/decide"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/summary"
	"yarn2bun/pkg/model"
)

// Switch is what --switch has found out about a repository.
type Switch struct {
	Repository *repo.Repository
	// Dir is the folder that --all was given, or else the root of the one project.
	Dir      string
	Projects []*Project
	// Failed are the projects that --all leaves on Yarn.
	Failed Failures
	// Review returns the final list for a complete plan. Paths are the plan's, and lines those of the tree afterwards.
	Review func(*plan.Plan, []*model.Todo, []*model.Mention) ([]*model.Todo, []*model.Mention)
}

// A move is the part of a Migration that only --switch has. Its paths are the plan's.
type move struct {
	Switch
	todos    []*model.Todo
	mentions []*model.Mention
	// before has the place that a todo or a mention had in the files as they are.
	before map[model.Source]model.Source
	// workspaces are the folders of all roots and members, and kept the paths that the clean-up spares.
	workspaces, kept []string
}

// Failures are the projects that cannot be converted, by their folder as the user would spell it.
type Failures map[string]error

func (f Failures) Error() string { return f.Errors().Error() }

// Errors returns the problems of all the projects, with paths that start as their folders do.
func (f Failures) Errors() (all diag.Errors) {
	for _, dir := range slices.Sorted(maps.Keys(f)) {
		for _, problem := range problemsOf(dir, f[dir]) {
			problem.File = Within(filepath.ToSlash(dir), problem.File)
			all = append(all, problem)
		}
	}
	return all
}

// problemsOf returns copies of the problems in an error, each with a path relative to the project's folder.
func problemsOf(dir string, err error) (problems diag.Errors) {
	for _, problem := range diag.List(err) {
		own := *problem
		own.File = cmp.Or(strings.TrimPrefix(filepath.ToSlash(own.File), filepath.ToSlash(dir)+"/"), "yarn.lock")
		problems = append(problems, &own)
	}
	return problems
}

// Within returns the path of a record's file from the folder in which the record's project is at root.
// What a record has for the home folder or for a variable stays, as in ~/.npmrc and $YARN_REGISTRY.
func Within(root, file string) string {
	if isElsewhere(file) {
		return file
	}
	return path.Join(root, cmp.Or(file, "yarn.lock"))
}

func isElsewhere(file string) bool {
	isVariable := strings.HasPrefix(file, "$") && !strings.ContainsAny(file, "./")
	return isVariable || strings.HasPrefix(file, "~/") || filepath.IsAbs(file)
}

// Plan plans the whole move. With All, a fault of some of the projects is an error of the type Failures.
func (s Switch) Plan(request Request) (*Migration, error) {
	p := plan.New(s.Repository.Top)
	p.Base = s.Repository.Rel(s.Dir)
	m := &Migration{Request: request, dir: s.Dir, projects: s.Projects, plan: p, shown: p, move: &move{Switch: s}}
	var uses []*model.Use
	for _, project := range m.projects {
		project.root = s.Repository.Rel(project.Dir)
		for _, use := range project.Move.Findings.Uses {
			fromTop := *use
			if !path.IsAbs(use.File) {
				fromTop.File = path.Join(project.root, use.File)
			}
			uses = append(uses, &fromTop)
		}
	}
	if err := p.Use(uses); err != nil {
		return nil, err
	}
	if err := m.addEditsAndLockfiles(); err != nil {
		return nil, err
	}
	heirs := m.findHeirs()
	if err := m.letHeirsStart(heirs); err != nil {
		return nil, err
	}
	inherited := m.inheritedFiles(heirs)
	m.addCleanup(inherited, m.sharedFolders(heirs))
	m.sumUp(inherited)
	m.makeList(inherited)
	return m, nil
}

func (m *Migration) addEditsAndLockfiles() error {
	failed := Failures{}
	for _, p := range m.projects {
		err := cmp.Or(m.plan.Edit(p.root, p.Edits), m.addLockfile(p))
		if err != nil && !m.All {
			return err
		}
		if err != nil {
			problems := diag.List(err)
			for _, problem := range problems { // the plan tells its paths from Base
				problem.File = plan.Relative(p.root, path.Join(m.plan.Base, problem.File))
			}
			failed[p.Dir] = problems
		} else if refusal := m.needsForce(p); refusal != nil && m.All {
			failed[p.Dir] = refusal
		}
	}
	if len(failed) > 0 {
		return failed
	}
	return nil
}

func (m *Migration) addCleanup(inherited []summary.Kept, shared []string) {
	for _, kept := range inherited {
		m.move.kept = append(m.move.kept, kept.File)
	}
	for _, p := range m.projects {
		for _, name := range slices.Concat(decide.LocalPaths(p.Graph), p.Move.KeptSettings) {
			m.move.kept = append(m.move.kept, path.Join(p.root, name))
		}
		for _, w := range decide.Workspaces(p.Graph) {
			m.move.workspaces = append(m.move.workspaces, path.Join(p.root, w.Path))
		}
	}
	for _, folder := range shared {
		m.move.kept = append(m.move.kept, m.unreadSettingsIn(folder)...)
	}
	cleaner := cleanup.New(m.plan, m.move.kept)
	for _, folder := range slices.Concat(m.roots(), shared) {
		cleaner.RemoveYarnFiles(folder)
	}
	cleaner.RemoveModules(m.move.workspaces)
}

func (m *Migration) sumUp(inherited []summary.Kept) {
	var projects []summary.Project
	for _, p := range m.projects {
		sum, folder := p.summary(), m.plan.Name(p.root)
		sum.AddMove(p.Move.Findings.Uses, p.Move.Declared, p.Move.Trusted)
		if m.All {
			sum.Lockfile = path.Join(folder, "bun.lock")
			sum.Rename(func(file string) string { return m.nameOf(m.fromTop(p, file)) })
			projects = append(projects, summary.Project{
				Folder: folder, Lockfile: sum.Lockfile, LockfileVersion: sum.LockfileVersion, Packages: sum.Packages, Workspaces: sum.Workspaces,
			})
		}
		if m.summary == nil {
			m.summary = sum
		} else {
			m.summary.Join(sum)
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(m.move.Failed)) {
		project := summary.Project{Folder: m.plan.Name(m.move.Repository.Rel(dir)), Status: summary.Failed}
		for _, problem := range problemsOf(dir, m.move.Failed[dir]) {
			project.Errors = append(project.Errors, summary.Error{
				File: Within(project.Folder, problem.File), Line: problem.Line, Cause: secret.Hide(problem.Cause), Remedy: problem.Remedy,
			})
		}
		projects = append(projects, project)
	}
	m.summary.Projects, m.summary.Cleanup = projects, append([]string{}, cleanup.Commands(m.plan)...)
	for _, kept := range inherited {
		m.summary.Kept = append(m.summary.Kept, summary.Kept{File: m.plan.Name(kept.File), For: m.plan.Name(kept.For)})
	}
}

// fromTop returns the plan's path for the file of a record. With one project, a record may be about no file.
func (m *Migration) fromTop(p *Project, file string) string {
	if file == "" && !m.All {
		return ""
	}
	return Within(p.root, file)
}

// nameOf returns what fromTop gives as the user is told it.
func (m *Migration) nameOf(file string) string {
	if file == "" || isElsewhere(file) {
		return file
	}
	return m.plan.Name(file)
}

// makeList gathers what is left for the user, and has it reviewed against the tree afterwards.
func (m *Migration) makeList(inherited []summary.Kept) {
	move := m.move
	move.before = map[model.Source]model.Source{}
	place := func(p *Project, at model.Source) model.Source {
		at.File = m.fromTop(p, at.File)
		after := m.plan.After(at)
		move.before[after] = at
		return after
	}
	for _, p := range m.projects {
		for _, todo := range slices.Concat(p.Move.Findings.Todos, p.Move.Todos, summary.TodosOf(p.Warnings)) {
			placed := *todo
			placed.Source = place(p, todo.Source)
			move.todos = append(move.todos, &placed)
		}
		for _, mention := range p.Move.Findings.Mentions {
			move.mentions = append(move.mentions, &model.Mention{Count: mention.Count, Source: place(p, mention.Source)})
		}
	}
	for _, kept := range inherited {
		if strings.HasPrefix(path.Base(kept.File), ".yarnrc") {
			move.mentions = append(move.mentions, &model.Mention{Count: 1, Source: model.Source{File: kept.File, Line: 1}})
		}
	}
	move.todos, move.mentions = move.Review(m.plan, move.todos, move.mentions)
	m.listFailures()
	m.setList(false)
}

// listFailures puts the cause into the item of each project that stays on Yarn.
func (m *Migration) listFailures() {
	for _, dir := range slices.Sorted(maps.Keys(m.move.Failed)) {
		root, problems := m.move.Repository.Rel(dir), problemsOf(dir, m.move.Failed[dir])
		first, lockfile := problems[0], path.Join(root, "yarn.lock")
		first.File = Within(m.plan.Name(root), first.File)
		cause := first.Error()
		if len(problems) > 1 {
			cause += ", and " + diag.Count(len(problems)-1, "more error")
		}
		advice := cmp.Or(first.Remedy, "run `yarn2bun --switch` in its folder to see all that is wrong")
		item, unmoved := finding.NotConverted.With(m.plan.Name(root), cause, advice), finding.OtherProjectAt(root).At(model.Source{})
		at := model.Source{File: lockfile}
		isListed := false
		for i, todo := range m.move.todos {
			// A project that has a bun.lock already passes for one that was moved earlier, whose lines are listed one by one.
			owner := m.move.Repository.Owner(todo.File).Project
			isInside := todo.ID == finding.NamesYarn.ID && owner != nil && owner.Root == root
			if isInside || todo.ID == unmoved.ID && todo.What == unmoved.What {
				m.move.todos[i], isListed = item.Stopping(todo.Stops).At(todo.Source), isListed || todo.Source == at
			}
		}
		if !isListed {
			m.move.todos = append(m.move.todos, item.Stopping(model.StopsNothing).At(at))
		}
	}
}

// setList gives the summary its list, with the lines of the files as they are on disk.
func (m *Migration) setList(isApplied bool) {
	m.summary.SetList(m.move.todos, m.move.mentions, func(at model.Source) model.Source {
		if before, isKnown := m.move.before[at]; !isApplied && isKnown {
			at = before
		} else if !isApplied {
			at = m.plan.Before(at)
		}
		at.File = m.nameOf(at.File)
		return at
	})
}
