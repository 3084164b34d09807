package pipeline

import (
	"io"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/decide"
	carried "yarn2bun/internal/project/decide/settings"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/settings"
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

// OpenToSwitch is Open for the whole move. It acts on the findings, or on those of usescan if there are none.
func OpenToSwitch(dir string, options Options, findings []model.Record, onWarn func([]*model.Warning)) (*Project, error) {
	p, err := start(dir, options, onWarn)
	if err != nil {
		return nil, err
	}
	if findings == nil {
		found, err := p.FindUses()
		if err != nil {
			return nil, err
		}
		findings = found.Records()
	}
	p.s.AddFindings(findings)
	return p, p.Hoist()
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

// isFromFix reports whether the project's bun.lock is one that yarn2bun writes without --switch, for any Bun.
func (p *Project) isFromFix() bool {
	targets := []release.Target{release.Current, release.V13, release.V12}
	return slices.ContainsFunc(targets, func(t release.Target) bool {
		unmoved, err := p.tryPlacing(p.move.Unmoved, t)
		if err != nil {
			return false
		}
		text, _, err := unmoved.Emit()
		return err == nil && compareWithFile(text, p.Lockfile()) == sameLockfile
	})
}

// describeMove adds what only --switch does to the summary.
func (p *Project) describeMove(sum *summary.Summary, g *graph.Graph) {
	m := p.move
	leftovers := cleanup.Project{Root: p.dir, Kept: decide.LocalPaths(g)}
	for _, w := range decide.Workspaces(g) {
		leftovers.Workspaces = append(leftovers.Workspaces, w.Path)
	}
	sum.AddMove(summary.MoveInput{
		Findings: m.Findings, Todos: m.Todos, Declared: m.Declared, Trusted: m.Trusted,
		Cleanup: leftovers.Commands(), Folder: cleanup.Quote(filepath.ToSlash(p.dir)),
	})
}
