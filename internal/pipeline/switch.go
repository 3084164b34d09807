package pipeline

import (
	"io"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/project/trust"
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
	settings.Carry(yarn, found)
	finding.SortTodos(found.Todos)
	return found, nil
}

// forbiddenScripts returns the packages whose install scripts Bun would run although Yarn does not.
func (p *Project) forbiddenScripts(now *snapshot) []string {
	project := trust.Project{
		Target: p.target(), Workspaces: now.workspaces(), HasList: p.s.Settings.HasTrustedDependencies,
		Packages: now.withInstallScripts(nil),
	}
	if len(project.Packages) == 0 {
		return nil
	}
	if ignore, _ := p.config.NpmSetting("ignore-scripts"); trust.IsOn(ignore.Text) {
		return nil // Bun runs none
	}
	project.Permits = trust.Permits(p.root(), p.s.Begin.Dialect, p.s.Begin.LockfileFormat, p.config)
	return project.Forbidden()
}

// isFromFix reports whether the project's bun.lock is one that yarn2bun writes without --switch, for any Bun.
func (p *Project) isFromFix() bool {
	targets := []release.Target{release.Current, release.V13, release.V12}
	return slices.ContainsFunc(targets, func(t release.Target) bool {
		unmoved, err := p.tryPlacing(p.move.unmoved, t)
		if err != nil {
			return false
		}
		text, err := unmoved.lockfile()
		return err == nil && compareWithFile(text, p.Lockfile()) == sameLockfile
	})
}

// describeMove adds what only --switch does to the summary.
func (p *Project) describeMove(sum *summary.Summary, now *snapshot) {
	m := p.move
	leftovers := cleanup.Project{Root: p.dir, Kept: now.localPaths()}
	for _, w := range now.workspaces() {
		leftovers.Workspaces = append(leftovers.Workspaces, w.Path)
	}
	sum.AddMove(summary.MoveInput{
		Findings: m.findings, Todos: m.todos, Declared: m.declared, Trusted: m.trusted.Run,
		Cleanup: leftovers.Commands(), Folder: cleanup.Quote(filepath.ToSlash(p.dir)),
	})
}
