package decide

import (
	"slices"

	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/project/decide/patches"
	"yarn2bun/pkg/model"
)

// convertPatches adds the patches of patch-package to patchedDependencies.
func (m *Move) convertPatches() {
	if len(m.Findings.Patches) == 0 {
		return
	}
	g := m.before
	var edges []*model.Edge
	for from, e := range g.AllEdges() {
		if to := g.Package(e.To); to != nil {
			edges = append(edges, &model.Edge{From: from.RecordID(), Name: g.NameOf(e), Group: e.Group.Record(), To: to.RecordID()})
		}
	}
	result := patches.Project{
		Root: m.Root, Edges: edges, Declared: g.Layout.PatchedDependencies,
		Package: func(id string) patches.Package {
			p := g.Lookup(id)
			return patches.Package{Name: p.Name, Version: p.Version, Resolution: m.Target.Resolution(p, ""), IsFolder: p.Dir() != ""}
		},
		Read: func(file string) (string, error) { return adapt.ReadPatch(m.Root, file) },
		Fit: func(id string, sources bunpatch.Sources) (bunpatch.Result, error) {
			return adapt.FitPatches(m.Contents, g.Lookup(id), sources)
		},
	}.Convert(m.Findings.Patches)
	m.Moved.Settings.PatchedDependencies = slices.Concat(m.Moved.Settings.PatchedDependencies, result.Added)
	m.Edits, m.Todos = append(m.Edits, result.Edits...), append(m.Todos, result.Todos...)
	m.Warnings = append(m.Warnings, result.Warnings...)
}
