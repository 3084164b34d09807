// Package decide works out what the findings of a scan ask of package.json and bunfig.toml, and what only the placed
// packages can show to be left for the user. The packages below it have one kind of decision each.
package decide

import (
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Project is a project that is to be moved.
type Project struct {
	// Root is its folder on disk.
	Root     string
	Target   release.Target
	Config   *config.Config
	Findings *finding.Set
	// Unmoved are its workspaces and settings as they are.
	Unmoved Records
	// Place returns the placed graph of the project with other records, and changes nothing.
	Place    func(Records) (*graph.Graph, error)
	Contents adapt.Contents
}

// Move is what Decide makes of a project.
type Move struct {
	Project
	// Moved are the workspaces and settings after the Edits.
	Moved    Records
	Declared undeclared.Result
	// Trusted has the names of the packages whose install scripts Bun runs afterwards.
	Trusted []string
	Edits   []*model.Edit
	// Todos are those that the Findings lack.
	Todos    []*model.Todo
	Warnings diag.Warnings

	// before is the graph without the move, as `yarn2bun --fix` has it.
	before *graph.Graph
}

// Decide returns the move of a project. Every package that the project reaches must have its metadata.
func Decide(p Project) (*Move, error) {
	before, err := p.Place(p.Unmoved)
	if err != nil {
		return nil, err
	}
	m := &Move{Project: p, Moved: p.Unmoved.clone(), before: before}
	m.noteRemovedScripts()
	m.convertPatches()
	m.declareNeeds()
	m.trustScripts()
	m.setOptions()
	return m, nil
}

// noteRemovedScripts finds the workspaces whose last install script a use takes out, as for patch-package.
// Old Bun needs exact versions only while a member has one. Faults show when the uses are applied.
func (m *Move) noteRemovedScripts() {
	uses := map[string][]*model.Use{}
	for _, use := range m.Findings.Uses {
		uses[use.File] = append(uses[use.File], use)
	}
	for _, w := range m.Moved.Workspaces {
		if !w.HasLifecycleScript || len(uses[w.File]) == 0 {
			continue
		}
		before, _ := textfile.ReadFileLenient(filepath.Join(m.Root, w.File), w.File, limit.Manifest)
		after, _ := plan.Rewrite(before, uses[w.File])
		if rewritten, err := manifest.ParseProject(after); err == nil {
			w.HasLifecycleScript = rewritten.HasLifecycleScript
		}
	}
}

// declareNeeds adds the dependencies that keep Yarn's versions for undeclared packages and for peers.
func (m *Move) declareNeeds() {
	place := func(declarations []undeclared.Declaration) (undeclared.Layout, error) {
		trial := m.Moved.clone()
		trial.declare(declarations)
		g, err := m.Place(trial)
		return &layout{g: g}, err
	}
	project := undeclared.Project{Root: m.Root, Workspaces: Workspaces(m.before), Needs: m.Findings.Needs, Place: place}
	m.Declared = undeclared.Declare(project, &layout{g: m.before})
	m.Moved.declare(m.Declared.Declarations)
	m.Todos = append(m.Todos, m.Declared.Todos...)
	for _, d := range m.Declared.Declarations {
		m.Edits = append(m.Edits, &model.Edit{
			File: d.Workspace.File, Path: []string{d.Field(), d.Name}, Value: jsonio.Quote(d.Range), Sorted: true,
			Reason: d.Reason(),
		})
	}
}

func (m *Move) setOptions() {
	for _, option := range m.Findings.Options {
		m.Edits = append(m.Edits, &model.Edit{
			File: "bunfig.toml", Path: []string{"install", option.Name}, Value: option.Value, Reason: option.Reason,
		})
	}
}

// SettingsAfter returns the settings that bun.lock is printed with. A stream keeps its settings record
// as wsscan wrote it, so only an edit tells of a new trustedDependencies that is empty.
func SettingsAfter(settings model.Settings, edits []*model.Edit) *model.Settings {
	setsList := func(e *model.Edit) bool { return slices.Equal(e.Path, []string{trustedField}) }
	settings.HasTrustedDependencies = settings.HasTrustedDependencies || slices.ContainsFunc(edits, setsList)
	return &settings
}
