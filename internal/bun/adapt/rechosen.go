package adapt

import (
	"slices"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// When Bun 1.2 or 1.3 takes a member for changed, it chooses again for each dependency of that member, and of the
// members that it links to. It takes the highest copy in the lockfile that fits. The first rule here removes one cause
// of that. The second makes the choice come out as Yarn's where a cause remains.

// removals has, for each member, the names that an edit takes out of its devDependencies.
type removals map[*graph.Package][]string

// dropRepeatedMembers takes a member out of another's devDependencies if that one depends on it anyway.
func dropRepeatedMembers(p *project) (removed removals, f findings) {
	if !p.Target.IsOld() {
		return nil, f
	}
	removed = removals{}
	reason := "Bun " + string(p.Target) + " chooses all versions again for a workspace that lists another workspace twice"
	for _, d := range p.declared {
		if d.Group != graph.Dev || d.from == p.root || d.to != p.members[d.name] {
			continue
		}
		w := d.from.Workspace
		// With two different ranges, the one that Yarn locked might be this one.
		rng, _ := w.DevDependencies.Get(d.name)
		dev := model.Pair{Name: d.name, Value: rng}
		if slices.Contains(w.Dependencies, dev) || slices.Contains(w.OptionalDependencies, dev) {
			f.removed = append(f.removed, *d.Edge)
			f.edits = append(f.edits, &model.Edit{File: w.File, Path: []string{d.Group.Field(), d.name}, Remove: true, Reason: reason})
			removed[d.from] = append(removed[d.from], d.name)
		}
	}
	return removed, f
}

// pins has the edges that got an exact version for old Bun.
type pins map[graph.Edge]bool

const oldBunChoosesAgain = "they choose other versions for a workspace that has an install script, " +
	"or lists another twice or as an unmet peer"

// pinRechosenVersions gives a dependency its exact version where old Bun would choose a higher one.
func pinRechosenVersions(p *project, catalogs []model.Catalog, rules []model.Rule, removed removals) (pinned pins, f findings) {
	isRechosen := p.rechosenMembers(removed)
	if len(isRechosen) == 0 {
		return nil, f
	}
	copies := map[string][]*graph.Package{}
	for _, d := range p.declared {
		if isRechosen[d.from] && d.to != nil {
			copies[d.to.Name] = nil
		}
	}
	for pkg := range p.described {
		if list, isWanted := copies[pkg.Name]; isWanted && pkg.Kind == model.KindRegistry {
			copies[pkg.Name] = append(list, pkg)
		}
	}
	overrides := release.NewOverrides(rules)
	pinned = pins{}
	for _, d := range p.declared {
		switch {
		case !isRechosen[d.from] || d.Group.IsPeer() || d.to.Kind != model.KindRegistry:
		case p.hasHighest(d, catalogs, copies[d.to.Name]):
		case overrides.Match(p.Target, d.from, d.name, d.Range) != nil:
		case !p.Target.IsOld():
			f.noteTooNew(oldBunChoosesAgain)
		default:
			exact := *d.Edge
			exact.Range = exactRange(d)
			f.changeRange(d.Edge, exact.Range)
			pinned[exact] = true
		}
	}
	return pinned, f
}

// rechosenMembers returns the members that old Bun takes for changed, and all that they link to.
func (p *project) rechosenMembers(removed removals) map[*graph.Package]bool {
	isRechosen := map[*graph.Package]bool{}
	var pending []*graph.Package
	add := func(member *graph.Package) {
		if !isRechosen[member] {
			isRechosen[member] = true
			pending = append(pending, member)
		}
	}
	for _, member := range p.Graph.Members {
		if looksChangedToOldBun(member, p.members, removed[member]) {
			add(member)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, e := range p.Graph.Edges(pending[0]) {
			if to := p.Graph.Package(e.To); p.isMember(to) {
				add(to)
			}
		}
	}
	return isRechosen
}

// hasHighest reports whether a dependency has the highest of the copies within its range.
func (p *project) hasHighest(d dependency, catalogs []model.Catalog, copies []*graph.Package) bool {
	rng, _ := specifier.Catalog(catalogs, d.name, d.Range)
	name, rng := specifier.Unalias(d.name, rng)
	if name != d.to.Name { // Yarn took another group's alias for this name
		return false
	}
	parsed := p.Graph.Ranges.Get(rng)
	isHigher := func(other *graph.Package) bool {
		return other != d.to && graph.Compare(other, d.to) > 0 && parsed.Contains(other.Semver())
	}
	return parsed.Contains(d.to.Semver()) && !slices.ContainsFunc(copies, isHigher)
}

// looksChangedToOldBun reports whether Bun 1.2 and 1.3 take a member for changed whatever bun.lock says. They do if
// it has a script that an install runs, lists another member twice, or has one for a peer outside its range.
// removed are the names that an edit takes out of its devDependencies.
func looksChangedToOldBun(p *graph.Package, members map[string]*graph.Package, removed []string) bool {
	w := p.Workspace
	if w.HasLifecycleScript {
		return true
	}
	isListedTwice := func(dep model.Pair) bool {
		if members[dep.Name] == nil {
			return false
		}
		if slices.Contains(removed, dep.Name) {
			return timesListed(p, dep.Name) > 2
		}
		return timesListed(p, dep.Name) > 1
	}
	isOutOfRange := func(peer model.Pair) bool {
		member := members[peer.Name]
		return member != nil && !member.MeetsPeer(semver.ParseRange(peer.Value))
	}
	for _, group := range []graph.Group{graph.Prod, graph.Dev, graph.Optional} {
		if slices.ContainsFunc(group.In(&w.Manifest), isListedTwice) {
			return true
		}
	}
	return slices.ContainsFunc(w.PeerDependencies, isOutOfRange)
}
