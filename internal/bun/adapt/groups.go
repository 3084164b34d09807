package adapt

import (
	"slices"

	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// Yarn installs one package for a name, however many groups of a manifest list it.
// Which of those groups Bun keeps depends on whose manifest it is. A member keeps them all.

// dropReplacedByOptional leaves out the first other listing of each name that the root has for an optional dependency.
func dropReplacedByOptional(p *project) (f findings) {
	for _, optional := range p.root.Workspace.OptionalDependencies {
		isReplaced := func(d dependency) bool {
			return d.from == p.root && d.name == optional.Name && (d.Group == graph.Prod || d.Group == graph.Dev)
		}
		if i := slices.IndexFunc(p.declared, isReplaced); i >= 0 {
			f.removed = append(f.removed, *p.declared[i].Edge)
		}
	}
	return f
}

// keepBothGroupsOfFolders gives a folder back the regular dependency that an optional one has replaced.
// Current Bun reads its package.json at each install, as it does a member's.
func keepBothGroupsOfFolders(p *project) (f findings) {
	if p.Target.IsOld() {
		return f
	}
	for pkg := range p.described {
		if pkg.Kind != model.KindFolder {
			continue
		}
		for _, e := range p.Graph.Edges(pkg) {
			if rng, isRegular := pkg.Meta.Dependencies.Get(p.Graph.NameOf(&e)); isRegular && e.Group == graph.Optional {
				e.Group, e.Range = graph.Prod, rng
				f.added = append(f.added, e)
			}
		}
	}
	return f
}

// dropPeersThatAreDependencies leaves out a registry package's peer that is also its dependency.
func dropPeersThatAreDependencies(p *project) (f findings) {
	for from, e := range p.Graph.AllEdges() {
		isDependency := func(other graph.Edge) bool { return other.Name == e.Name && !other.Group.IsPeer() }
		if e.Group.IsPeer() && from.Kind == model.KindRegistry && slices.ContainsFunc(p.Graph.Edges(from), isDependency) {
			f.removed = append(f.removed, *e)
		}
	}
	return f
}

// timesListed returns in how many groups of dependencies a workspace has a name.
func timesListed(w *graph.Package, name string) (times int) {
	for _, group := range []graph.Group{graph.Prod, graph.Dev, graph.Optional, graph.Peer} {
		if _, isListed := group.In(&w.Workspace.Manifest).Get(name); isListed {
			times++
		}
	}
	return times
}
