package pipeline

import (
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/rewrite"
	"yarn2bun/internal/project/trust"
	"yarn2bun/internal/project/undeclared"
	"yarn2bun/pkg/model"
)

// A move is what hoist makes of the findings of usescan.
type move struct {
	findings *finding.Set
	// before is the lockfile's graph without the move, as `yarn2bun --fix` has it.
	before *snapshot
	// unmoved are the workspaces and settings without the move.
	unmoved  records
	declared undeclared.Result
	trusted  trust.Decision
	edits    []*model.Edit
	// todos are those that only hoist can know of.
	todos []*model.Todo
}

const trustedField = "trustedDependencies"

// moveProject decides what the findings ask of package.json and bunfig.toml, and changes the workspaces and
// the settings in memory to what they are after those edits. The stream must have all its metadata.
func (r *Run) moveProject() (*move, error) {
	m := &move{findings: &finding.Set{}, unmoved: r.records()}
	for _, record := range r.s.Findings {
		m.findings.Add(record)
	}
	var err error
	if m.before, err = r.tryPlacing(m.unmoved, r.target()); err != nil {
		return nil, err
	}
	moved := m.unmoved.clone()

	r.noteRemovedScripts(m, moved)
	r.convertPatches(m, moved)
	r.declareNeeds(m, moved)
	r.trustScripts(m, moved)
	for _, option := range m.findings.Options {
		m.edits = append(m.edits, &model.Edit{
			File: "bunfig.toml", Path: []string{"install", option.Name}, Value: option.Value, Reason: option.Reason,
		})
	}
	r.s.Replace(moved.workspaces, moved.settings)
	return m, nil
}

// noteRemovedScripts finds the workspaces whose last install script a use takes out, as for patch-package.
// Old Bun needs exact versions only while a member has one. Faults show when the uses are applied.
func (r *Run) noteRemovedScripts(m *move, moved records) {
	for _, w := range moved.workspaces {
		if !w.HasLifecycleScript {
			continue
		}
		uses := slices.DeleteFunc(slices.Clone(m.findings.Uses), func(use *model.Use) bool { return use.File != w.File })
		before, _ := textfile.ReadFileLenient(filepath.Join(r.root(), w.File), w.File, limit.Manifest)
		after, _ := rewrite.Text(before, uses)
		if rewritten, err := manifest.ParseProject(after); err == nil && len(uses) > 0 {
			w.HasLifecycleScript = rewritten.HasLifecycleScript
		}
	}
}

// declareNeeds adds the dependencies that keep Yarn's versions for undeclared packages and for peers.
func (r *Run) declareNeeds(m *move, moved records) {
	place := func(declarations []undeclared.Declaration) (undeclared.Layout, error) {
		trial := moved.clone()
		trial.declare(declarations)
		return r.tryPlacing(trial, r.target())
	}
	project := undeclared.Project{Root: r.root(), Workspaces: m.before.workspaces(), Needs: m.findings.Needs, Place: place}
	m.declared = undeclared.Declare(project, m.before)
	moved.declare(m.declared.Declarations)
	m.todos = append(m.todos, m.declared.Todos...)
	for _, d := range m.declared.Declarations {
		m.edits = append(m.edits, &model.Edit{
			File: d.Workspace.File, Path: []string{d.Field(), d.Name}, Value: jsonio.Quote(d.Range), Sorted: true,
			Reason: d.Reason(),
		})
	}
}

// trustScripts sets trustedDependencies, unless the user has dropped all the permits.
func (r *Run) trustScripts(m *move, moved records) {
	if len(m.findings.Permits) == 0 {
		return
	}
	workspaces := m.before.workspaces()
	m.trusted = trust.Project{
		Target: r.target(), Permits: m.findings.Permits, Workspaces: workspaces,
		Packages: m.before.withInstallScripts(trust.Installed(r.root(), workspaces)),
		HasList:  moved.settings.HasTrustedDependencies,
	}.Decide()
	m.todos = append(m.todos, m.trusted.Todos...)
	for _, list := range m.trusted.Lists {
		moved.workspace(list.Workspace.ID).TrustedDependencies = list.Names
		moved.settings.HasTrustedDependencies = true
		m.edits = append(m.edits, &model.Edit{
			File: list.Workspace.File, Path: []string{trustedField}, Value: string(jsonio.AppendTexts(nil, list.Names)),
			Reason: "Bun must run the install scripts that Yarn ran, and no others",
		})
	}
}

// settingsAfterEdits returns the settings that bun.lock is printed with. A stream keeps its settings record
// as wsscan wrote it, so only an edit tells of a new trustedDependencies that is empty.
func (r *Run) settingsAfterEdits() *model.Settings {
	settings := *r.s.Settings
	setsList := func(e *model.Edit) bool { return slices.Equal(e.Path, []string{trustedField}) }
	settings.HasTrustedDependencies = settings.HasTrustedDependencies || slices.ContainsFunc(r.s.Edits, setsList)
	return &settings
}

// records are the parts of a stream that a move changes.
type records struct {
	workspaces []*model.Workspace
	settings   *model.Settings
}

func (r *Run) records() records { return records{r.s.Workspaces, r.s.Settings} }

// clone returns records whose fields can be set. Their lists are shared, and must not be written to.
func (rs records) clone() records {
	settings := *rs.settings
	clone := records{settings: &settings}
	for _, w := range rs.workspaces {
		workspace := *w
		clone.workspaces = append(clone.workspaces, &workspace)
	}
	return clone
}

func (rs records) workspace(id string) *model.Workspace {
	return rs.workspaces[slices.IndexFunc(rs.workspaces, func(w *model.Workspace) bool { return w.ID == id })]
}

func (rs records) declare(declarations []undeclared.Declaration) {
	for _, d := range declarations {
		w := rs.workspace(d.Workspace.ID)
		group := &w.Dependencies
		if d.Dev {
			group = &w.DevDependencies
		}
		*group = append(slices.Clip(*group), model.Pair{Name: d.Name, Value: d.Range})
	}
}

// tryPlacing places the packages for other records or another target. It leaves the stream as it is, and prints nothing.
func (r *Run) tryPlacing(rs records, target release.Target) (*snapshot, error) {
	trial := New(r.s.Fork(rs.workspaces, rs.settings), r.Options)
	trial.Target, trial.config = target, r.config
	if err := trial.place(nil); err != nil {
		return nil, err
	}
	g, err := trial.s.Placed()
	return &snapshot{run: trial, g: g}, err
}
