// Package decide works out what the findings of a scan ask of package.json and bunfig.toml, and what only the placed
// packages can show to be left for the user. The packages below it have one kind of decision each.
package decide

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Project is a project that is to be moved.
type Project struct {
	// Root is its folder on disk.
	Root   string
	Target release.Target
	// BunVersion is the release that a file gets where it must name one.
	BunVersion string
	Config     *config.Config
	Findings   *finding.Set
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
	// KeptSettings are the files of Yarn that must stay, since they have a login that stands nowhere else.
	KeptSettings []string

	// before is the graph without the move, as `yarn2bun --fix` has it.
	before *graph.Graph
	layout layout
	// uses and manifests are by file.
	uses      map[string][]*model.Use
	manifests map[string]*doc.Node
}

// Decide returns the move of a project. Every package that the project reaches must have its metadata.
func Decide(p Project) (*Move, error) {
	before, err := p.Place(p.Unmoved)
	if err != nil {
		return nil, err
	}
	m := &Move{
		Project: p, Moved: p.Unmoved.clone(), before: before, layout: layout{g: before},
		uses: map[string][]*model.Use{}, manifests: map[string]*doc.Node{},
	}
	for _, use := range p.Findings.Uses {
		m.uses[use.File] = append(m.uses[use.File], use)
	}
	m.noteRemovedScripts()
	m.convertPatches()
	m.containMembers()
	trusted := m.decideTrust()
	m.declareNeeds()
	m.setTrust(trusted)
	m.setOptions()

	m.listMemberOrder()
	m.hideEnvironmentFiles()
	m.listHandedSettings()
	m.listOptionalBuilds()
	m.listSelfImport()
	m.keepReleases()
	m.keepLogins()
	m.nameManagerForTurbo()
	m.unsetClientOfLerna()
	m.listTools()
	return m, nil
}

// noteRemovedScripts finds the workspaces whose last install script a use takes out, as for patch-package.
// Old Bun needs exact versions only while a member has one.
func (m *Move) noteRemovedScripts() {
	for _, w := range m.Moved.Workspaces {
		if !w.HasLifecycleScript || len(m.uses[w.File]) == 0 {
			continue
		}
		if rewritten, err := manifest.ParseProject(m.textAfterUses(w.File)); err == nil {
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
		return &layout{g: g, contained: m.layout.contained}, err
	}
	project := undeclared.Project{
		Root: m.Root, Workspaces: Workspaces(m.before), Needs: m.Findings.Needs, Tools: m.wantedNodeGyp(), Place: place,
	}
	m.Declared = undeclared.Declare(project, &m.layout)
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
		m.set(bunfig, []string{"install", option.Name}, option.Value, option.Reason)
	}
}

// SettingsAfter returns the settings that bun.lock is printed with. A stream keeps its settings record
// as wsscan wrote it, so only an edit tells of a new trustedDependencies that is empty.
func SettingsAfter(settings model.Settings, edits []*model.Edit) *model.Settings {
	setsList := func(e *model.Edit) bool { return slices.Equal(e.Path, []string{trustedField}) }
	settings.HasTrustedDependencies = settings.HasTrustedDependencies || slices.ContainsFunc(edits, setsList)
	return &settings
}
