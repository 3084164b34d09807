package differential

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	. "yarn2bun/internal/testbed"
)

var (
	names    = []string{"a", "b", "c", "@s/d", "e", "f", "g", "@s/h", "i", "j"}
	versions = []string{"1.0.0", "1.1.0", "2.0.0"}
	// boundedRanges are the usual forms. A range that is listed twice is twice as likely.
	boundedRanges = []string{"1.0.0", "1.1.0", "2.0.0", "^1.0.0", "^1.0.0", "~1.0.0", "^2.0.0", "^2.0.0"}
	ranges        = slices.Concat(boundedRanges, []string{">=1.0.0", "*", "latest"})
	// No package has a version 3, so that some peers cannot be met.
	peerRanges = []string{"^1.0.0", "^2.0.0", "~1.0.0", ">=1.0.0", ">=1.0.0", "*", "^3.0.0"}
)

// A generator makes the case of one seed.
type generator struct {
	*rand.Rand
	Case
	// names and members are the packages and workspaces that this case uses.
	names, members []string
}

func pick[T any](g *generator, from ...T) T { return from[g.IntN(len(from))] }

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// with sets a key of a map that may be nil.
func with[V any](m map[string]V, name string, value V) map[string]V {
	if m == nil {
		m = map[string]V{}
	}
	m[name] = value
	return m
}

func generate(seed uint64) Case {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.names = names[:4+g.IntN(len(names)-3)]
	g.Yarn = pick(g, Yarn1, Yarn1, Yarn1, Yarn1, Yarn4, Yarn4, Yarn4, Yarn3)
	g.OldBun = pick(g, Bun12, Bun13)
	g.nameMembers()
	for i, name := range g.names {
		for _, version := range versions {
			g.Packages = append(g.Packages, g.published(name, version, g.names[i+1:]))
		}
	}
	g.Root = g.workspace("root", "")
	for _, name := range g.members {
		g.Members = append(g.Members, g.workspace(name, plainVersion))
	}
	for g.chance(30) {
		g.addResolution()
	}
	g.addFeatures()
	return g.Case
}

func (g *generator) nameMembers() {
	for i := range max(g.IntN(5)-1, 0) {
		name := fmt.Sprint("w", i)
		if i == 0 && g.chance(25) { // The registry has this name too.
			name = pick(g, g.names...)
		}
		g.members = append(g.members, name)
	}
}

func (g *generator) anyName() string { return pick(g, slices.Concat(g.names, g.members)...) }

func (g *generator) addResolution() {
	name, parent, grandparent := pick(g, g.names...), g.anyName(), pick(g, g.names...)
	paths := []string{"", parent + "/"}
	if g.Yarn == Yarn1 {
		paths = append(paths, "**/", "**/"+parent+"/", parent+"/**/", "**/"+grandparent+"/"+parent+"/")
	} else if g.chance(30) {
		name += "@" + pick(g, boundedRanges...)
	}
	g.resolve(pick(g, paths...)+name, pick(g, boundedRanges...))
}

func (g *generator) resolve(selector, value string) {
	g.Root.Resolutions = with(g.Root.Resolutions, selector, value)
}

// dependency returns a name and a range, some of them an alias.
func (g *generator) dependency(among []string) (name, wanted string) {
	name, wanted = pick(g, among...), pick(g, ranges...)
	if g.chance(8) {
		return fmt.Sprint("alias", g.IntN(2)), "npm:" + name + "@" + wanted
	}
	return name, wanted
}

// published mostly depends on later names, so that cycles are there but not everywhere.
func (g *generator) published(name, version string, later []string) Manifest {
	m := Manifest{Name: name, Version: version}
	for range g.IntN(4) {
		among := later
		if g.chance(8) {
			among = g.names
		}
		if len(among) == 0 {
			continue
		}
		switch dependency, wanted := g.dependency(among); {
		case dependency == name:
		case g.chance(12):
			m.OptionalDependencies = with(m.OptionalDependencies, dependency, wanted)
		default:
			m.Dependencies = with(m.Dependencies, dependency, wanted)
		}
	}
	if len(m.Dependencies) > 0 && g.chance(5) {
		m.BundleDependencies = slices.Sorted(maps.Keys(m.Dependencies))[:1]
	}
	g.addPeers(&m, 35)
	return m
}

func (g *generator) addPeers(m *Manifest, percent int) {
	for g.chance(percent) {
		peer := g.anyName()
		if peer == m.Name {
			continue
		}
		m.PeerDependencies = with(m.PeerDependencies, peer, pick(g, peerRanges...))
		if g.chance(40) {
			m.PeerDependenciesMeta = with(m.PeerDependenciesMeta, peer, Mark{Optional: true})
		}
	}
}

func (g *generator) workspace(name, version string) Manifest {
	m := Manifest{Name: name, Version: version, Private: true}
	for range 1 + g.IntN(5) {
		dependency, wanted := g.dependency(g.names)
		if len(g.members) > 0 && g.chance(20) {
			dependency, wanted = pick(g, g.members...), pick(g, "^1.0.0", "*", plainVersion)
		}
		if dependency != name {
			g.declare(&m, dependency, wanted)
		}
	}
	g.addPeers(&m, 20)
	return m
}

// declare adds a dependency to one group of a workspace. Another group may have the name too.
func (g *generator) declare(m *Manifest, name, wanted string) {
	regular, dev := &m.Dependencies, &m.DevDependencies
	group := pick(g, regular, regular, regular, dev, dev, &m.OptionalDependencies)
	*group = with(*group, name, wanted)
}
