package adapt

import (
	"slices"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// steadyMembers keeps old Bun from choosing a member's versions again. When it takes a member
// for changed, it gives each dependency of it, and of the members that it links to, the highest
// copy in the lockfile that fits. Where that is not Yarn's, the dependency gets its exact version.
func (a *adapter) steadyMembers() {
	restless := map[*stream.Package]bool{}
	for _, m := range a.Members {
		if m.UnsettlesOldBun(a.byName, a.dropRepeatedMembers(m)) {
			restless[m] = true
		}
	}
	if len(restless) == 0 {
		return
	}
	for spread := true; spread; {
		spread = false
		for _, d := range a.declared {
			if restless[d.from] && a.isMember(d.to) && !restless[d.to] {
				restless[d.to], spread = true, true
			}
		}
	}
	copies := map[string][]*stream.Package{}
	for _, p := range a.Packages.All {
		if p.Kind == model.KindRegistry && p.Meta != nil {
			copies[p.Name] = append(copies[p.Name], p)
		}
	}
	overrides := release.NewOverrides(a.out.Layout.Overrides)
	for _, d := range a.declared {
		switch {
		case !restless[d.from] || d.Group.IsPeer() || d.to.Kind != model.KindRegistry || a.isHighest(d, copies[d.to.Name]):
		case overrides.Match(a.Target, d.from, d.Name, d.Range) != nil:
		case !a.Target.IsOld():
			a.tooNew("they choose other versions for a workspace that has an install script, or lists another twice or as an unmet peer")
		case d.Name == d.to.Name:
			d.Range, a.pinned[d.Edge] = d.to.Version, true
		default:
			d.Range, a.pinned[d.Edge] = "npm:"+d.to.ID, true
		}
	}
}

// dropRepeatedMembers takes a member out of m's devDependencies if m depends on it anyway, and returns the names.
func (a *adapter) dropRepeatedMembers(m *stream.Package) (names []string) {
	if !a.Target.IsOld() {
		return nil
	}
	for _, dep := range m.Workspace.DevDependencies {
		// With two ranges, the one that Yarn locked might be this one.
		isRepeated := slices.Contains(m.Workspace.Dependencies, dep) || slices.Contains(m.Workspace.OptionalDependencies, dep)
		if a.byName[dep.Name] == nil || !isRepeated {
			continue
		}
		isRepeat := func(e *model.Edge) bool { return e.From == m.ID && e.Name == dep.Name && e.Group == model.Dev }
		if i := slices.IndexFunc(a.Edges, isRepeat); i < 0 || a.Edges[i].To != a.byName[dep.Name].ID {
			continue
		}
		a.Edges = slices.DeleteFunc(a.Edges, isRepeat)
		a.declared = slices.DeleteFunc(a.declared, func(d dependency) bool { return isRepeat(d.Edge) })
		a.out.Edits = append(a.out.Edits, &model.Edit{
			File: m.Workspace.File, Path: []string{"devDependencies", dep.Name}, Remove: true,
			Reason: "Bun " + string(a.Target) + " chooses all versions again for a workspace that lists another workspace twice",
		})
		names = append(names, dep.Name)
	}
	return names
}

// isHighest reports whether a dependency has the highest of the copies within its range.
func (a *adapter) isHighest(d dependency, copies []*stream.Package) bool {
	rng, _ := specifier.Catalog(a.out.Layout.Catalogs, d.Name, d.Range)
	if _, inner, isAlias := specifier.Alias(rng); isAlias {
		rng = inner
	}
	r := a.ranges.Get(rng)
	return r.Contains(d.to.Semver()) && !slices.ContainsFunc(copies, func(p *stream.Package) bool { return stream.Compare(p, d.to) > 0 && r.Contains(p.Semver()) })
}
