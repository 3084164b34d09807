package pipeline

import (
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/project/migrate"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/undo"
	"yarn2bun/pkg/model"
)

// ReadFindings returns the records of usescan that a stream has. name is for error messages.
func ReadFindings(in io.Reader, name string) ([]model.Record, error) {
	s, err := stream.Read(in, name, func(model.Record, string) (bool, error) { return true, nil })
	if err != nil {
		return nil, err
	}
	if len(s.Findings) == 0 {
		const remedy = "put usescan into the pipeline, as in `ylparse yarn.lock | usescan | yarn2bun --switch --uses -`"
		return nil, diag.Errorf(model.Source{File: name}, remedy, "the stream has no record of usescan")
	}
	return s.Findings, nil
}

// Switch is `yarn2bun --switch`: the whole move of the project that Dir belongs to, or with All of each one in Dir.
type Switch struct {
	Dir string
	Options
	migrate.Request
	// Findings are acted on in place of a scan, unless they are nil.
	Findings []model.Record
	OnWarn   func([]*model.Warning)
}

// Run plans the move and carries it out.
func (s Switch) Run() (*migrate.Outcome, error) {
	onWait := func() { s.Progress("waiting for another yarn2bun that is at work in this repository") }
	if !s.DryRun {
		if isTakenBack, err := undo.Recover(s.Dir, onWait); err != nil {
			return nil, err
		} else if isTakenBack {
			s.Progress("took back an earlier move whose install was cut short")
		}
	}
	dir, err := migrate.FindStart(s.Dir, s.All)
	if err != nil {
		return nil, err
	}
	repository, err := repo.Open(dir)
	if err != nil {
		return nil, err
	}
	hasWaited := false
	if !s.DryRun {
		defer atomicfile.Lock(repository.Top, func() { hasWaited = true; onWait() })()
	}
	if hasWaited {
		if repository, err = repo.Open(dir); err != nil {
			return nil, err
		}
	}
	var migration *migrate.Migration
	if s.All {
		migration, err = s.planAll(repository, dir)
	} else {
		migration, _, err = s.plan(repository, dir, []string{dir}, nil)
	}
	if err != nil {
		return nil, err
	}
	return migration.Run()
}

// planAll starts anew without the projects that fail, since what is found in a file depends on which are moved.
func (s Switch) planAll(repository *repo.Repository, dir string) (*migrate.Migration, error) {
	roots, failed := migrate.ProjectsIn(repository, dir), migrate.Failures{}
	if len(roots) == 0 {
		return nil, migrate.NoProject(dir)
	}
	onWarn := s.OnWarn
	s.OnWarn = nil
	for {
		migration, projects, err := s.plan(repository, dir, roots, failed)
		more, isOfProjects := errors.AsType[migrate.Failures](err)
		if !isOfProjects {
			onWarn(warningsOf(projects))
			return migration, err
		}
		maps.Copy(failed, more)
		if roots = slices.DeleteFunc(roots, func(root string) bool { return failed[root] != nil }); len(roots) == 0 {
			return nil, failed.Errors()
		}
		if repository, err = repo.Open(dir); err != nil {
			return nil, err
		}
	}
}

// warningsOf returns those of all the projects, with paths that tell the projects apart.
func warningsOf(projects []*Project) (warnings []*model.Warning) {
	for _, p := range projects {
		for _, w := range p.s.Warnings {
			located := *w
			located.File = migrate.Within(filepath.ToSlash(p.dir), w.File)
			warnings = append(warnings, &located)
		}
	}
	return warnings
}

// plan reads the projects, scans the repository once, converts each project, and joins them in one plan.
func (s Switch) plan(r *repo.Repository, dir string, roots []string, failed migrate.Failures) (*migrate.Migration, []*Project, error) {
	migrate.Sweep(r, !s.DryRun)
	projects := make([]*Project, len(roots))
	err := s.each(roots, func(i int) (err error) {
		if projects[i], err = startAt(roots[i], s.Options, s.OnWarn); err != nil {
			return err
		}
		projects[i].isMoved = true
		return projects[i].Scan()
	})
	if err != nil {
		return nil, nil, err
	}
	findings, err := findingsOf(r, projects, s.Findings)
	if err != nil {
		return nil, nil, err
	}
	converted := make([]*migrate.Project, len(roots))
	err = s.each(roots, func(i int) (err error) {
		converted[i], err = projects[i].moveWith(findings[i])
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	migration, err := migrate.Switch{
		Repository: r, Dir: dir, Projects: converted, Failed: failed,
		Review: func(p *plan.Plan, todos []*model.Todo, mentions []*model.Mention) ([]*model.Todo, []*model.Mention) {
			found := residue.Review(r, p, todos, mentions)
			return found.Todos, found.Mentions
		},
	}.Plan(s.Request)
	return migration, projects, err
}

// each does a step for every project. With All, its error is of the type migrate.Failures.
func (s Switch) each(roots []string, step func(i int) error) error {
	failed := migrate.Failures{}
	for i, root := range roots {
		if err := step(i); err != nil && !s.All {
			return err
		} else if err != nil {
			failed[root] = err
		}
	}
	if len(failed) > 0 {
		return failed
	}
	return nil
}

// moveWith converts the project as it is after the move that the findings ask for.
func (p *Project) moveWith(findings []model.Record) (*migrate.Project, error) {
	p.s.AddFindings(findings)
	if err := p.Hoist(); err != nil {
		return nil, err
	}
	converted, err := p.converted()
	if err != nil {
		return nil, err
	}
	converted.Move, converted.Unmoved = p.move, p.unmovedLockfiles
	return converted, nil
}

// unmovedLockfiles yields the bun.lock that yarn2bun writes without --switch, for each Bun.
func (p *Project) unmovedLockfiles(yield func([]byte) bool) {
	for _, target := range []release.Target{release.Current, release.V13, release.V12} {
		unmoved, err := p.tryPlacing(p.move.Unmoved, target)
		if err != nil {
			continue
		}
		if text, _, err := unmoved.Emit(); err == nil && !yield(text) {
			return
		}
	}
}
