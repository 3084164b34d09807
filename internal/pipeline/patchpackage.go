package pipeline

import (
	"slices"

	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/project/patchpackage"
)

// convertPatches adds the patches of patch-package to patchedDependencies.
func (r *Run) convertPatches(m *move, moved records) {
	if len(m.findings.Patches) == 0 {
		return
	}
	placed, contents := m.before.placed, r.contents()
	result := patchpackage.Project{
		Root: r.root(), Edges: slices.Concat(placed.Edges...), Declared: placed.Layout.PatchedDependencies,
		Package: func(id string) patchpackage.Package {
			p := placed.Get(id)
			return patchpackage.Package{Name: p.Name, Version: p.Version, Resolution: r.target().Resolution(p, ""), IsFolder: p.Dir() != ""}
		},
		Read: func(file string) (string, error) { return adapt.ReadPatch(r.root(), file) },
		Fit: func(id string, sources bunpatch.Sources) (bunpatch.Result, error) {
			return adapt.FitPatches(contents, placed.Get(id), sources)
		},
	}.Convert(m.findings.Patches)
	moved.settings.PatchedDependencies = slices.Concat(moved.settings.PatchedDependencies, result.Added)
	m.edits, m.todos = append(m.edits, result.Edits...), append(m.todos, result.Todos...)
	r.s.Warn("hoist", result.Warnings)
}
