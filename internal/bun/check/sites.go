package check

import (
	"slices"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/graph/keytree"
	"yarn2bun/pkg/model"
)

type place = keytree.Place[*bunlock.Package]

// A site is a package of bun.lock, and a place from which it looks for dependencies.
type site struct {
	*bunlock.Package
	at *place
}

// find returns the package that a dependency of the site gets, or nil.
func (s site) find(name string) *bunlock.Package {
	if found := s.at.Find(name); found != nil {
		return found.Held
	}
	return nil
}

// workspaceSites returns the root and the members of bun.lock.
func workspaceSites(lock *bunlock.Lockfile) []site {
	sites := []site{{lock.Workspaces[0], lock.Tree.Top}}
	for _, w := range lock.Workspaces[1:] {
		isIt := func(held *bunlock.Package) bool { return held.Source == w.Source }
		sites = append(sites, site{w, lock.Tree.Member(w.Name, isIt)})
	}
	return sites
}

// reach returns the workspaces and all that they depend on, breadth first. Bun installs no other entry.
func reach(workspaces []site) []site {
	return reachWhere(workspaces, func(*bunlock.Package) bool { return true })
}

// reachWhere is reach through only the packages that isWanted accepts.
func reachWhere(workspaces []site, isWanted func(*bunlock.Package) bool) []site {
	queue := slices.Clone(workspaces)
	seen := map[*place]bool{}
	for i := 0; i < len(queue); i++ {
		for _, dep := range allDependencies(&queue[i].Manifest) {
			found := queue[i].at.Find(dep.Name)
			if found != nil && !seen[found] && found.Held.Kind != model.KindWorkspace && isWanted(found.Held) {
				seen[found] = true
				queue = append(queue, site{found.Held, found})
			}
		}
	}
	return queue
}

// labels returns the set of the packages at the sites.
func labels(sites []site) map[string]bool {
	set := make(map[string]bool, len(sites))
	for _, s := range sites {
		set[label(s.Package)] = true
	}
	return set
}

// regular returns the dependencies that are not peers.
func regular(m *model.Manifest) model.Pairs {
	return slices.Concat(m.Dependencies, m.DevDependencies, m.OptionalDependencies)
}

func allDependencies(m *model.Manifest) model.Pairs { return append(regular(m), m.PeerDependencies...) }

// requiredPeers returns the peers that are not optional.
func requiredPeers(m *model.Manifest) model.Pairs {
	isOptional := func(peer model.Pair) bool { return slices.Contains(m.OptionalPeers, peer.Name) }
	return slices.DeleteFunc(slices.Clone(m.PeerDependencies), isOptional)
}

func has(pairs model.Pairs, name string) bool {
	_, ok := pairs.Get(name)
	return ok
}
