// Package adapt finds where Bun would read a project otherwise than Yarn did, and the edits that make it agree.
//
// Adapting is a list of rules. A rule knows one difference between Yarn and Bun. It reads the project, and returns
// its findings: edits to files, changes to edges, warnings, and what no edit can repair. Adapt applies the findings
// of each rule before it runs the next, so the graph ends up as it is after the edits. No rule asks for an edit
// that the project already has.
package adapt

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// Input is a bound graph and where its project is.
type Input struct {
	Graph *graph.Graph
	// Dir is the project's folder.
	Dir      string
	Target   release.Target
	Contents Contents
}

// Result is what Bun needs besides the changed edges.
type Result struct {
	Layout   *model.Layout
	Edits    []*model.Edit
	Warnings diag.Warnings
	// TooNew says what in the result Bun 1.2 or 1.3 cannot take.
	TooNew []string
}

// Adapt runs the rules. Its error is what no edit can repair.
func Adapt(in Input) (*Result, error) {
	a := &adaptation{project: newProject(in)}
	p := a.project

	// Which lines of a manifest count.
	a.apply(dropReplacedByOptional(p))
	a.apply(keepBothGroupsOfFolders(p))
	a.apply(dropPeersThatAreDependencies(p))
	a.apply(dropImpliedPeers(p))
	a.apply(dropBundledWorkspaces(p))

	// The manifests as a whole.
	a.apply(tidyManifests(p))
	names, found := nameMembers(p)
	a.apply(found)
	a.apply(listMembers(p))
	catalogs, found := copyCatalogs(p)
	a.apply(found)

	// The workspaces' ranges. Each of these rules sees the ranges that the earlier ones left. A range first gets a
	// spelling that Bun can read. Then come the ways in which Bun would still find another package with it,
	// in the order in which Bun decides: by an override, by a member's name, and by choosing again.
	a.apply(respellRanges(p))
	a.apply(followRelocatedURLs(p))
	a.apply(unpatchResolutions(p))
	overrides, found := chooseOverrides(p, catalogs)
	a.apply(found)
	a.apply(linkMembers(p, catalogs, overrides))
	a.apply(refuseUnlockable(p))
	a.apply(refuseFolderOverrides(p, overrides))
	removed, found := dropRepeatedMembers(p)
	a.apply(found)
	pinned, found := pinRechosenVersions(p, catalogs, overrides, removed)
	a.apply(found)
	a.apply(markUnmetPeersOptional(p))
	a.apply(editRanges(p, pinned))

	// Packages and settings. These rules do not depend on each other.
	a.apply(fillLinkedFolders(p))
	a.apply(checkPatchReach(p))
	patched, found := declarePatches(p)
	a.apply(found)
	a.apply(copyExtensions(p))
	a.apply(copyRegistries(p))
	a.apply(checkSources(p))
	a.apply(refuseFolderCycles(p))

	a.Layout = &model.Layout{
		Bun:                 string(in.Target),
		Names:               names,
		Catalogs:            catalogs,
		Overrides:           overrides,
		PatchedDependencies: patched,
		TrustedDependencies: trustedDependencies(p),
	}
	return &a.Result, a.faults.Err()
}

// An adaptation collects the findings of the rules. It is the one place that changes the graph.
type adaptation struct {
	Result
	project *project
	faults  diag.Errors
}

func (a *adaptation) apply(f findings) {
	for _, e := range f.edits {
		if e.Remove || !slices.ContainsFunc(a.Edits, func(old *model.Edit) bool { return setsTheSame(old, e) }) {
			a.Edits = append(a.Edits, e)
		}
	}
	for _, reason := range f.tooNew {
		if !a.project.Target.IsOld() && !slices.Contains(a.TooNew, reason) {
			a.TooNew = append(a.TooNew, reason)
		}
	}
	a.Warnings = append(a.Warnings, f.warnings...)
	a.faults = append(a.faults, f.faults...)
	a.changeEdges(f)
}

func setsTheSame(a, b *model.Edit) bool {
	return a.File == b.File && a.Value == b.Value && slices.Equal(a.Path, b.Path)
}

func (a *adaptation) changeEdges(f findings) {
	if len(f.changed)+len(f.added)+len(f.removed) == 0 {
		return
	}
	for _, c := range f.changed {
		*c.edge = c.becomes
	}
	g := a.project.Graph
	for _, removed := range f.removed {
		g.RemoveEdges(g.Package(removed.From), func(e graph.Edge) bool { return e == removed })
	}
	for _, added := range f.added {
		g.AddEdge(added)
	}
	a.project.listDeclared()
}

// trustedDependencies returns what the workspaces declare, since Bun takes them all together.
func trustedDependencies(p *project) (names []string) {
	for _, w := range p.Graph.RootAndMembers() {
		names = append(names, w.Workspace.TrustedDependencies...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
