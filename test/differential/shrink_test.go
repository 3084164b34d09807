package differential

import (
	"encoding/json"
	"maps"
	"slices"

	. "yarn2bun/internal/testbed"
)

func (c Case) clone() (copied Case) {
	text, _ := json.Marshal(c)
	_ = json.Unmarshal(text, &copied)
	return copied
}

func (c *Case) manifests() []*Manifest {
	all := []*Manifest{&c.Root}
	for _, list := range [][]Manifest{c.Members, c.Packages} {
		for i := range list {
			all = append(all, &list[i])
		}
	}
	return all
}

// cuts returns the ways to make a case smaller, the largest first. Each works on a clone of it.
func (c Case) cuts() (cuts []func(*Case)) {
	groups := func(m *Manifest) []Ranges {
		return []Ranges{m.Resolutions, m.Dependencies, m.DevDependencies, m.OptionalDependencies, m.PeerDependencies}
	}
	for i := range c.Members {
		cuts = append(cuts, func(c *Case) { c.Members = slices.Delete(c.Members, i, i+1) })
	}
	for i, m := range c.manifests() {
		if bare := (Manifest{Name: m.Name, Version: m.Version, Private: m.Private}); bare.String() != m.String() {
			cuts = append(cuts, func(c *Case) { *c.manifests()[i] = bare })
		}
	}
	for i, m := range c.manifests() {
		if m.BundleDependencies != nil {
			cuts = append(cuts, func(c *Case) { c.manifests()[i].BundleDependencies = nil })
		}
		for j, group := range groups(m) {
			for _, name := range slices.Sorted(maps.Keys(group)) {
				cuts = append(cuts, func(c *Case) {
					m := c.manifests()[i]
					delete(groups(m)[j], name)
					maps.DeleteFunc(m.PeerDependenciesMeta, func(peer string, _ Mark) bool { return m.PeerDependencies[peer] == "" })
					m.BundleDependencies = slices.DeleteFunc(m.BundleDependencies, func(dep string) bool { return m.Dependencies[dep] == "" })
				})
			}
		}
	}
	return cuts
}

// shrink makes every cut after which the case still fails.
func shrink(c Case, fails func(Case) bool) Case {
	for i := 0; i < len(c.cuts()); {
		smaller := c.clone()
		if c.cuts()[i](&smaller); fails(smaller) {
			c = smaller
		} else {
			i++
		}
	}
	// A package without dependencies or peers goes without saying.
	c.Packages = slices.DeleteFunc(c.Packages, func(m Manifest) bool { return m.String() == Manifest{Name: m.Name, Version: m.Version}.String() })
	return c
}
