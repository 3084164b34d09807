package bind

import (
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// A dependency is one line of a manifest, before it is bound.
type dependency struct {
	name     string
	group    graph.Group
	declared string
	// wanted is the range that Yarn looks up. It is another group's if two groups have the name.
	wanted string
}

func newDependency(dep model.Pair, group graph.Group) dependency {
	return dependency{name: dep.Name, group: group, declared: dep.Value, wanted: dep.Value}
}

// appendLocked appends the dependencies that an entry lists.
func appendLocked(list []dependency, e *graph.Entry) []dependency {
	return appendOfPackage(list, e.Dependencies, e.OptionalDependencies)
}

// appendOfPackage appends the dependencies of a package that is no workspace.
// An optional one takes the place of a regular one of its name.
func appendOfPackage(list []dependency, regular, optional model.Pairs) []dependency {
	for _, dep := range regular {
		if !has(optional, dep.Name) {
			list = append(list, newDependency(dep, graph.Prod))
		}
	}
	return appendGroup(list, optional, graph.Optional)
}

// appendOfWorkspace appends every line of a workspace's manifest, also where several groups have a name.
func appendOfWorkspace(list []dependency, m *model.Manifest) []dependency {
	list = appendGroup(list, m.Dependencies, graph.Prod)
	list = appendGroup(list, m.DevDependencies, graph.Dev)
	return appendGroup(list, m.OptionalDependencies, graph.Optional)
}

func appendGroup(list []dependency, deps model.Pairs, group graph.Group) []dependency {
	for _, dep := range deps {
		list = append(list, newDependency(dep, group))
	}
	return list
}

func has(deps model.Pairs, name string) bool {
	_, ok := deps.Get(name)
	return ok
}
