package pipeline

import (
	"slices"

	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/project/patchpackage"
	"yarn2bun/pkg/model"
)

// convertPatches adds the patches of patch-package to patchedDependencies.
func (r *Run) convertPatches(m *move, moved records) {
	if len(m.findings.Patches) == 0 {
		return
	}
	g, contents := m.before.g, metadata.NewContents(r.root(), r.settings, r.Metadata)
	var edges []*model.Edge
	for from, e := range g.AllEdges() {
		if to := g.Package(e.To); to != nil {
			edges = append(edges, &model.Edge{From: from.RecordID(), Name: g.NameOf(e), Group: e.Group.Record(), To: to.RecordID()})
		}
	}
	result := patchpackage.Project{
		Root: r.root(), Edges: edges, Declared: g.Layout.PatchedDependencies,
		Package: func(id string) patchpackage.Package {
			p := g.Lookup(id)
			return patchpackage.Package{Name: p.Name, Version: p.Version, Resolution: r.target().Resolution(p, ""), IsFolder: p.Dir() != ""}
		},
		Read: func(file string) (string, error) { return adapt.ReadPatch(r.root(), file) },
		Fit: func(id string, sources bunpatch.Sources) (bunpatch.Result, error) {
			return adapt.FitPatches(contents, g.Lookup(id), sources)
		},
	}.Convert(m.findings.Patches)
	moved.settings.PatchedDependencies = slices.Concat(moved.settings.PatchedDependencies, result.Added)
	m.edits, m.todos = append(m.edits, result.Edits...), append(m.todos, result.Todos...)
	r.s.Warn("hoist", result.Warnings)
}
