package adapt

import (
	"slices"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// wouldLink returns the member that Bun links a version range to, or nil.
func (a *adapter) wouldLink(d dependency, rng string) *stream.Package {
	name, rng := specifier.Unalias(d.Name, rng)
	m := a.byName[name]
	if m == nil {
		return nil
	}
	r := a.ranges.Get(specifier.Plain(rng))
	if isRootsTag := r == nil && d.from == a.root && name == d.Name && isTag(specifier.Plain(rng)); isRootsTag || r.IsAny() || r.Contains(semver.Parse(m.Version)) {
		return m
	}
	return nil
}

// isTag reports whether what is no version range is a dist-tag, and not a path or an address.
func isTag(rng string) bool { return !strings.ContainsAny(rng, ":/") && rng != "." && rng != ".." }

// linkMembers makes Bun link the workspaces' dependencies that Yarn linked, and only those.
func (a *adapter) linkMembers() {
	overrides := release.NewOverrides(a.out.Layout.Overrides)
	// wanted returns the range that Bun resolves.
	wanted := func(d dependency) string {
		rng := d.Range
		if rule := overrides.Match(a.Target, d.from, d.Name, d.Range); rule != nil {
			rng = rule.Value
		}
		rng, _ = specifier.Catalog(a.out.Layout.Catalogs, d.Name, rng)
		return rng
	}
	regular := slices.DeleteFunc(slices.Clone(a.declared), func(d dependency) bool { return d.Group.IsPeer() })
	links := !a.Settings.BunIgnoresWorkspaces
	for _, d := range regular {
		if !links || d.to.Workspace != nil || a.wouldLink(d, wanted(d)) == nil {
			continue
		}
		canPin := !a.Settings.YarnIgnoresWorkspaces && wanted(d) == d.Range && d.to.Kind == model.KindRegistry && d.to.Name == d.Name
		if canPin && a.wouldLink(d, d.to.Version) == nil {
			d.Range = d.to.Version
			continue
		}
		links = false
		a.edit(bunfig, "false", "Yarn took "+d.to.Name+" from the registry, and Bun would link the workspace of that name", "install", "linkWorkspacePackages")
	}
	for _, d := range regular {
		rng := wanted(d)
		if _, _, isPath := specifier.Path(rng); a.isMember(d.to) && !isPath && !strings.HasPrefix(rng, "workspace:") && (!links || a.wouldLink(d, rng) != d.to) {
			d.Range = workspaceRange(d.from, d.Name, d.to)
		}
	}
}

// spellWorkspace returns a workspace: range by which Bun finds the member that Berry found by rng.
func (a *adapter) spellWorkspace(from *stream.Package, name, rng string, to *stream.Package) string {
	selector := strings.TrimPrefix(rng, "workspace:")
	version := semver.Parse(to.Version)
	versions := a.ranges.Get(selector)
	isFound := true
	switch {
	case name != to.Name: // Berry's path starts at the root, and Bun's at the dependent
		isFound = specifier.Join(from.Dir(), selector) == to.Dir()
	case selector == "^" || selector == "~" || versions.IsAny():
	case versions != nil:
		isFound = versions.Contains(version)
	case version == nil || version.Prerelease() != "": // old Bun reads a path as a range that any release meets
		isFound = !a.Target.IsOld()
		a.tooNew("a workspace: path leads to a member whose version is a prerelease or missing")
	}
	if isFound {
		return rng
	}
	return workspaceRange(from, name, to)
}

// workspaceRange returns a range that always links to the workspace.
func workspaceRange(from *stream.Package, name string, to *stream.Package) string {
	if name == to.Name && to.ID != model.RootID {
		return "workspace:*"
	}
	return "workspace:" + release.Dotted(specifier.Rel(from.Dir(), to.Dir()))
}
