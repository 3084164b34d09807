package adapt

import (
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// linkMembers makes Bun link the workspaces' dependencies that Yarn linked, and only those.
func linkMembers(p *project, catalogs []model.Catalog, rules []model.Rule) (f findings) {
	overrides := release.NewOverrides(rules)
	// resolved returns the range that Bun resolves for a dependency.
	resolved := func(d dependency) string {
		rng := d.Range
		if rule := overrides.Match(p.Target, d.from, d.name, d.Range); rule != nil {
			rng = rule.Value
		}
		rng, _ = specifier.Catalog(catalogs, d.name, rng)
		return rng
	}

	linksByRange := !p.settings.BunIgnoresWorkspaces
	for _, d := range p.declared {
		if !linksByRange || d.Group.IsPeer() || d.to.Workspace != nil || p.wouldLink(d, resolved(d)) == nil {
			continue
		}
		if resolved(d) == d.Range && p.canPinAwayFromMember(d) {
			f.changeRange(d.Edge, d.to.Version)
			continue
		}
		linksByRange = false
		reason := "Yarn took " + d.to.Name + " from the registry, and Bun would link the workspace of that name"
		f.set(bunfig, []string{"install", "linkWorkspacePackages"}, "false", reason)
	}

	for _, d := range p.declared {
		if d.Group.IsPeer() || !p.isMember(d.to) {
			continue
		}
		rng := resolved(d)
		_, _, isPath := specifier.Path(rng)
		isExplicit := isPath || strings.HasPrefix(rng, "workspace:")
		isLinked := linksByRange && p.wouldLink(d, rng) == d.to
		if rng == "" { // old Bun reads it as the tag "latest", and asks the registry
			isLinked = isLinked && !p.Target.IsOld()
			f.noteTooNew("a workspace depends on a member by an empty range")
		}
		if !isExplicit && !isLinked {
			f.changeRange(d.Edge, workspaceRange(d.from, d.name, d.to))
		}
	}
	return f
}

// canPinAwayFromMember reports whether its exact version keeps a dependency with its registry package, in Yarn and in Bun.
func (p *project) canPinAwayFromMember(d dependency) bool {
	if p.settings.YarnIgnoresWorkspaces || d.to.Kind != model.KindRegistry || d.to.Name != d.name {
		return false
	}
	return p.wouldLink(d, d.to.Version) == nil
}

// wouldLink returns the member that Bun links a version range to, or nil.
func (p *project) wouldLink(d dependency, rng string) *graph.Package {
	name, rng := specifier.Unalias(d.name, rng)
	member := p.members[name]
	if member == nil {
		return nil
	}
	rng = release.ReadRange(specifier.Plain(rng))
	parsed := p.Graph.Ranges.Get(rng)
	isRootsTag := parsed == nil && d.from == p.root && name == d.name && isTag(rng)
	if isRootsTag || parsed.IsAny() || parsed.Contains(semver.Parse(member.Version)) {
		return member
	}
	return nil
}
