// Package summary tells a person, or a script, what a conversion did and what is left to do.
package summary

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/project/edit"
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
	// Failed is for a rehearsal, an install, or with --all the conversion of one project.
	Failed Status = "failed"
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
	// Projects is nil without --all.
	Projects []Project `json:"projects,omitempty"`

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
	Feature string `json:"feature,omitempty"`
}

// New sums up a placed graph. The caller sets Lockfile, Status, EditsApplied and Next.
func New(g *graph.Graph, edits []*model.Edit, warnings []*model.Warning, root string) *Summary {
	target := release.Target(g.Layout.Bun)
	// Empty lists are printed as such, and not as null.
	sum := &Summary{
		Bun:             g.Layout.Bun,
		LockfileVersion: bunlock.Version(g.Layout, target),
		Workspaces:      len(g.Members) + 1,
		UnmetPeers:      unmetPeers(g),
		InstallScripts:  []string{},
		TopLevelChanges: topLevelChanges(g, filepath.Join(root, "node_modules")),
		Edits:           []Edit{},
		Warnings:        []Warning{},
	}
	sum.addPackages(g, target)
	for _, rule := range g.Layout.Overrides {
		if target.IsScoped(rule) {
			sum.scoped = append(sum.scoped, strings.TrimPrefix(rule.Parent+"/"+rule.Selector, "/"))
		}
	}
	for _, e := range edits {
		sum.Edits = append(sum.Edits, newEdit(e))
	}
	for _, w := range warnings {
		sum.Warnings = append(sum.Warnings, Warning{w.ID, w.Message, w.File, w.Line, w.Feature})
	}
	sum.NoEquivalent = lostFeatures(sum.Warnings)
	return sum
}

func lostFeatures(warnings []Warning) []string {
	lost := []string{}
	for _, w := range warnings {
		if id := diag.ID(w.ID); id == diag.NoEquivalent || id == diag.DeepResolution {
			lost = append(lost, diag.Locate(model.Source{File: w.File, Line: w.Line}, w.Message))
		}
	}
	return lost
}

func newEdit(e *model.Edit) Edit {
	return Edit{
		File:        e.File,
		Path:        e.Path,
		Value:       json.RawMessage(e.Value),
		Remove:      e.Remove,
		KeepLast:    e.KeepLast,
		MoveTo:      e.MoveTo,
		Sorted:      e.Sorted,
		Reason:      e.Reason,
		description: edit.Describe(e),
	}
}

func unmetPeers(g *graph.Graph) []Peer {
	peers := []Peer{}
	for _, unmet := range g.UnmetPeers() {
		peer := Peer{Package: g.Package(unmet.From).Label(), Name: g.NameOf(unmet.Edge), Range: unmet.Range, MetInYarn: unmet.MetInYarn}
		if unmet.Found != nil {
			peer.Found = unmet.Found.Version
		}
		peers = append(peers, peer)
	}
	slices.SortFunc(peers, func(a, b Peer) int { return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Name, b.Name)) })
	return peers
}

// addPackages counts the packages, and lists those whose install script trustedDependencies lacks.
func (sum *Summary) addPackages(g *graph.Graph, target release.Target) {
	isCounted := make([]bool, len(g.Packages))
	for _, at := range g.Keys.Places {
		p := at.Held.Package
		if isCounted[p.ID.Index()] || p.Workspace != nil {
			continue
		}
		isCounted[p.ID.Index()] = true
		sum.Packages++
		name := target.TrustedName(p, at.Name)
		if !p.Meta.HasInstallScript || slices.Contains(g.Layout.TrustedDependencies, name) {
			continue
		}
		sum.InstallScripts = append(sum.InstallScripts, name)
		isOnDefaultList := p.Kind == model.KindRegistry && target.TrustsByDefault(name)
		if g.Settings.HasTrustedDependencies || !isOnDefaultList {
			sum.blocked = append(sum.blocked, name)
		}
	}
	sum.InstallScripts, sum.blocked = sortedSet(sum.InstallScripts), sortedSet(sum.blocked)
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}
