package differential

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	. "yarn2bun/internal/testbed"
)

// A Case is a registry, a project, and the tools to try it with.
type Case struct {
	Yarn     Yarn       `json:"yarn"`
	OldBun   Bun        `json:"oldBun,omitempty"`
	Root     Manifest   `json:"root"`
	Members  []Manifest `json:"members,omitempty"`
	Packages []Manifest `json:"packages"`
}

var (
	names    = []string{"a", "b", "c", "@s/d", "e", "f", "g", "@s/h", "i", "j"}
	versions = []string{"1.0.0", "1.1.0", "2.0.0"}
	ranges   = []string{"1.0.0", "1.1.0", "2.0.0", "^1.0.0", "^1.0.0", "~1.0.0", "^2.0.0", "^2.0.0", ">=1.0.0", "*", "latest"}
	// No package has a version 3.
	peerRanges = []string{"^1.0.0", "^2.0.0", "~1.0.0", ">=1.0.0", ">=1.0.0", "*", "^3.0.0"}
)

type generator struct {
	*rand.Rand
	names   []string
	members []string
}

func pick[T any](g generator, from []T) T { return from[g.IntN(len(from))] }

func (g generator) chance(percent int) bool { return g.IntN(100) < percent }

func generate(seed uint64) Case {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.names = names[:4+g.IntN(len(names)-3)]
	c := Case{Yarn: pick(g, []Yarn{Yarn1, Yarn1, Yarn1, Yarn1, Yarn4, Yarn4, Yarn4, Yarn3}), OldBun: pick(g, []Bun{Bun12, Bun13})}
	for i := range max(g.IntN(5)-1, 0) {
		name := fmt.Sprint("w", i)
		if i == 0 && g.chance(25) { // the registry has this name too
			name = pick(g, g.names)
		}
		g.members = append(g.members, name)
	}
	for i, name := range g.names {
		for _, version := range versions {
			c.Packages = append(c.Packages, g.published(name, version, g.names[i+1:]))
		}
	}
	c.Root = g.workspace("root", "")
	for _, name := range g.members {
		c.Members = append(c.Members, g.workspace(name, "1.1.0"))
	}
	for g.chance(30) {
		selector, parent := pick(g, g.names), pick(g, slices.Concat(g.names, g.members))
		forms := []string{"", "**/", parent + "/", "**/" + parent + "/", parent + "/**/", "**/" + pick(g, g.names) + "/" + parent + "/"}
		if c.Yarn != Yarn1 {
			if forms = []string{"", parent + "/"}; g.chance(30) {
				selector += "@" + pick(g, ranges[:8])
			}
		}
		c.Root.Resolutions = with(c.Root.Resolutions, pick(g, forms)+selector, pick(g, ranges[:7]))
	}
	return c
}

func with[V any](m map[string]V, name string, value V) map[string]V {
	if m == nil {
		m = map[string]V{}
	}
	m[name] = value
	return m
}

// dependency returns a name and a range, some of them an alias.
func (g generator) dependency(among []string) (name, rng string) {
	if name, rng = pick(g, among), pick(g, ranges); g.chance(8) {
		return "alias" + fmt.Sprint(g.IntN(2)), "npm:" + name + "@" + rng
	}
	return name, rng
}

// published mostly depends on later names, so that cycles are there but not everywhere.
func (g generator) published(name, version string, later []string) Manifest {
	m := Manifest{Name: name, Version: version}
	for range g.IntN(4) {
		among := later
		if g.chance(8) {
			among = g.names
		} else if len(later) == 0 {
			continue
		}
		switch dep, rng := g.dependency(among); {
		case dep == name:
		case g.chance(12):
			m.OptionalDependencies = with(m.OptionalDependencies, dep, rng)
		default:
			m.Dependencies = with(m.Dependencies, dep, rng)
		}
	}
	if len(m.Dependencies) > 0 && g.chance(5) {
		m.BundleDependencies = slices.Sorted(maps.Keys(m.Dependencies))[:1]
	}
	g.addPeers(&m, 35)
	return m
}

func (g generator) addPeers(m *Manifest, percent int) {
	for g.chance(percent) {
		if peer := pick(g, slices.Concat(g.names, g.members)); peer != m.Name {
			if m.PeerDependencies = with(m.PeerDependencies, peer, pick(g, peerRanges)); g.chance(40) {
				m.PeerDependenciesMeta = with(m.PeerDependenciesMeta, peer, Mark{Optional: true})
			}
		}
	}
}

func (g generator) workspace(name, version string) Manifest {
	m := Manifest{Name: name, Version: version, Private: true}
	for range 1 + g.IntN(5) {
		dep, rng := g.dependency(g.names)
		if len(g.members) > 0 && g.chance(20) {
			dep, rng = pick(g, g.members), pick(g, []string{"^1.0.0", "*", "1.1.0"})
		}
		if group := pick(g, []*Ranges{&m.Dependencies, &m.Dependencies, &m.Dependencies, &m.DevDependencies, &m.DevDependencies, &m.OptionalDependencies}); dep != name {
			*group = with(*group, dep, rng)
		}
	}
	g.addPeers(&m, 20)
	return m
}
