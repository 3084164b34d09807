// Package summary tells a person, or a script, what a conversion did and what is left to do.
package summary

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/metadata/installed"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/project/edit"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// Status is what became of bun.lock.
type Status string

// The statuses.
const (
	Written   Status = "written"
	Unchanged Status = "unchanged"
	DryRun    Status = "dry-run"
	Refused   Status = "refused"
)

// Summary is the output of `yarn2bun --json`. docs/commands.md has the fields.
type Summary struct {
	Lockfile        string    `json:"lockfile"`
	Status          Status    `json:"status"`
	Bun             string    `json:"bun"`
	LockfileVersion int       `json:"lockfileVersion"`
	Packages        int       `json:"packages"`
	Workspaces      int       `json:"workspaces"`
	UnmetPeers      []Peer    `json:"unmetPeers"`
	InstallScripts  []string  `json:"installScripts"`
	NoEquivalent    []string  `json:"noEquivalent"`
	TopLevelChanges []Change  `json:"topLevelChanges"`
	Edits           []Edit    `json:"edits"`
	EditsApplied    bool      `json:"editsApplied"`
	Warnings        []Warning `json:"warnings"`
	Next            string    `json:"next"`
	// ForbiddenScripts are the packages whose install scripts Bun would run although Yarn does not.
	ForbiddenScripts []string `json:"forbiddenScripts,omitempty"`
	// Move is nil without --switch.
	*Move

	// blocked are the InstallScripts that Bun's default list does not allow either.
	blocked []string
	// scoped are the overrides that need lockfileVersion 3.
	scoped []string
}

// Peer is a required peer that some key of its package does not find within its range.
type Peer struct {
	Package   string `json:"package"`
	Name      string `json:"name"`
	Range     string `json:"range"`
	Found     string `json:"found,omitempty"`
	MetInYarn bool   `json:"metInYarn"`
}

// Change is a folder at the top of node_modules that gets another version, or with no Bun goes away.
type Change struct {
	Name string `json:"name"`
	Yarn string `json:"yarn"`
	Bun  string `json:"bun,omitempty"`
}

// Edit is an edit record.
type Edit struct {
	File     string          `json:"file"`
	Path     []string        `json:"path,omitempty"`
	Value    json.RawMessage `json:"value,omitempty"`
	Remove   bool            `json:"remove,omitempty"`
	KeepLast bool            `json:"keepLast,omitempty"`
	MoveTo   []string        `json:"moveTo,omitempty"`
	Sorted   bool            `json:"sorted,omitempty"`
	Reason   string          `json:"reason"`

	description string
}

// Warning is a warning record.
type Warning struct {
	ID      string `json:"id"`
	Message string `json:"message"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
}

// New sums up a finished stream. The caller sets Lockfile, Status, EditsApplied and Next.
func New(s *stream.Stream, placed *stream.Placed, root string) *Summary {
	sum := &Summary{
		Bun: placed.Layout.Bun, Workspaces: len(placed.Workspaces),
		UnmetPeers: []Peer{}, InstallScripts: []string{}, NoEquivalent: []string{}, TopLevelChanges: []Change{}, Edits: []Edit{}, Warnings: []Warning{},
	}
	sum.addPackages(placed, s.Settings)
	sum.addLockfileVersion(placed.Layout)
	for _, unmet := range placed.UnmetPeers() {
		peer := Peer{Package: placed.Get(unmet.From).Label(), Name: unmet.Name, Range: unmet.Range, MetInYarn: unmet.MetInYarn}
		if unmet.Found != nil {
			peer.Found = unmet.Found.Version
		}
		sum.UnmetPeers = append(sum.UnmetPeers, peer)
	}
	slices.SortFunc(sum.UnmetPeers, func(a, b Peer) int { return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Name, b.Name)) })
	sum.addTopLevel(placed, filepath.Join(root, "node_modules"))
	for _, e := range s.Edits {
		sum.Edits = append(sum.Edits, Edit{
			File: e.File, Path: e.Path, Value: json.RawMessage(e.Value), Remove: e.Remove, KeepLast: e.KeepLast, MoveTo: e.MoveTo,
			Sorted: e.Sorted, Reason: e.Reason, description: edit.Describe(e),
		})
	}
	for _, w := range s.Warnings {
		sum.Warnings = append(sum.Warnings, Warning{w.ID, w.Message, w.File, w.Line})
		if id := diag.ID(w.ID); id == diag.NoEquivalent || id == diag.DeepResolution {
			sum.NoEquivalent = append(sum.NoEquivalent, diag.Locate(w.Source, w.Message))
		}
	}
	return sum
}

func (sum *Summary) addLockfileVersion(layout *model.Layout) {
	sum.LockfileVersion = 1
	for _, rule := range layout.Overrides {
		if release.Target(sum.Bun).IsScoped(rule) {
			sum.LockfileVersion = 3
			sum.scoped = append(sum.scoped, strings.TrimPrefix(rule.Parent+"/"+rule.Selector, "/"))
		}
	}
}

func (sum *Summary) addPackages(placed *stream.Placed, settings *model.Settings) {
	counted := make([]bool, len(placed.All))
	for _, at := range placed.Tree.Places {
		p := at.Held.Package
		if counted[p.Index] || p.Workspace != nil {
			continue
		}
		counted[p.Index] = true
		sum.Packages++
		if name := release.Target(sum.Bun).TrustedName(p, at.Name); p.Meta.HasInstallScript && !slices.Contains(placed.Layout.TrustedDependencies, name) {
			sum.InstallScripts = append(sum.InstallScripts, name)
			isOnDefaultList := p.Kind == model.KindRegistry && release.Target(sum.Bun).TrustsByDefault(name)
			if settings.HasTrustedDependencies || !isOnDefaultList {
				sum.blocked = append(sum.blocked, name)
			}
		}
	}
	slices.Sort(sum.InstallScripts)
	sum.InstallScripts = slices.Compact(sum.InstallScripts)
	slices.Sort(sum.blocked)
	sum.blocked = slices.Compact(sum.blocked)
}

// addTopLevel compares the plain keys with node_modules, if Yarn made that.
func (sum *Summary) addTopLevel(placed *stream.Placed, modules string) {
	exists := func(name string) bool { _, err := os.Stat(filepath.Join(modules, name)); return err == nil }
	if !exists(".yarn-integrity") && !exists(".yarn-state.yml") {
		return
	}
	nested := map[string]bool{} // only a name with several keys can have another version at the top
	for _, at := range placed.Tree.Places {
		nested[at.Name] = nested[at.Name] || at.Key != at.Name
	}
	for _, name := range installed.Modules(modules) {
		top := placed.Tree.Top.Find(name)
		if top != nil && (!nested[name] || top.Held.Kind == model.KindLink) {
			continue
		}
		m, err := manifest.ReadFolder(filepath.Join(modules, name))
		if err == nil && top == nil {
			sum.TopLevelChanges = append(sum.TopLevelChanges, Change{Name: name, Yarn: m.Version})
		} else if err == nil && top.Held.Version != m.Version {
			sum.TopLevelChanges = append(sum.TopLevelChanges, Change{name, m.Version, top.Held.Version})
		}
	}
}
