package differential

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

func (c Case) clone() Case {
	var copied Case
	if err := json.Unmarshal([]byte(c.json()), &copied); err != nil {
		panic(err)
	}
	return copied
}

// manifests returns the root, then the members, then all others.
func (c *Case) manifests() []*Manifest {
	all := []*Manifest{&c.Root}
	for _, list := range [][]Manifest{c.Members, c.Folders, c.Packages} {
		for i := range list {
			all = append(all, &list[i])
		}
	}
	return all
}

// groups returns the fields of a manifest that have ranges.
func groups(m *Manifest) []Ranges {
	return []Ranges{m.Resolutions, m.Dependencies, m.DevDependencies, m.OptionalDependencies, m.PeerDependencies}
}

// A cut makes a case smaller or plainer.
type cut func(*Case)

// shrink makes every cut after which the case still fails, the largest first.
func shrink(c Case, fails func(Case) bool) Case {
	for _, cutsOf := range []func(Case) []cut{packageCuts, wholeCuts, rangeCuts, packageCuts, wholeCuts, plainerCuts} {
		for i := 0; i < len(cutsOf(c)); {
			smaller := c.clone()
			cutsOf(c)[i](&smaller)
			if smaller.json() != c.json() && fails(smaller) {
				c = smaller
			} else {
				i++
			}
		}
	}
	return c
}

// packageCuts take the dependencies from runs of packages: all of them, each half, and so on down to each one.
func packageCuts(c Case) []cut {
	var cuts []cut
	for size := len(c.Packages); size > 0; size /= 2 {
		for start := 0; start < len(c.Packages); start += size {
			end := min(start+size, len(c.Packages))
			cuts = append(cuts, func(c *Case) { c.Packages = slices.Delete(c.Packages, start, end) })
		}
	}
	return cuts
}

// wholeCuts remove a member, a folder, a padded version, or all that a manifest declares.
func wholeCuts(c Case) []cut {
	var cuts []cut
	for i := range c.Members {
		cuts = append(cuts, func(c *Case) { c.removeMember(i) })
	}
	for i := range c.Folders {
		cuts = append(cuts, func(c *Case) { c.Folders = slices.Delete(c.Folders, i, i+1) })
	}
	for i := range c.LeadingZeros {
		cuts = append(cuts, func(c *Case) { c.LeadingZeros = slices.Delete(c.LeadingZeros, i, i+1) })
	}
	for i := range 1 + len(c.Members) + len(c.Folders) {
		cuts = append(cuts, func(c *Case) {
			m := c.manifests()[i]
			*m = Manifest{Name: m.Name, Version: m.Version, Private: m.Private}
		})
	}
	return cuts
}

// removeMember also corrects the paths to the later members, whose folders move up.
func (c *Case) removeMember(index int) {
	var renames []string
	for i := index + 1; i < len(c.Members); i++ {
		from, to := strings.TrimPrefix(memberDir(i), "p"), strings.TrimPrefix(memberDir(i-1), "p")
		renames = append(renames, from, to)
	}
	c.Members = slices.Delete(c.Members, index, index+1)
	renamer := strings.NewReplacer(renames...)
	for _, m := range c.manifests() {
		for _, group := range groups(m) {
			for name, wanted := range group {
				group[name] = renamer.Replace(wanted)
			}
		}
	}
}

// eachRangeCut returns a cut for each range of the case.
func eachRangeCut(c Case, change func(m *Manifest, group Ranges, name string)) []cut {
	var cuts []cut
	for i, m := range c.manifests() {
		for j, group := range groups(m) {
			for _, name := range slices.Sorted(maps.Keys(group)) {
				cuts = append(cuts, func(c *Case) {
					m := c.manifests()[i]
					change(m, groups(m)[j], name)
				})
			}
		}
	}
	return cuts
}

// rangeCuts remove one dependency or resolution.
func rangeCuts(c Case) []cut {
	return eachRangeCut(c, func(m *Manifest, group Ranges, name string) {
		delete(group, name)
		if _, isPeer := m.PeerDependencies[name]; !isPeer {
			delete(m.PeerDependenciesMeta, name)
		}
		if _, isRegular := m.Dependencies[name]; !isRegular && slices.Contains(m.BundleDependencies, name) {
			m.BundleDependencies = nil
		}
	})
}

// plainerCuts give a range or a member's version its usual spelling, and unbundle a dependency.
func plainerCuts(c Case) []cut {
	cuts := eachRangeCut(c, func(_ *Manifest, group Ranges, name string) {
		for usual, others := range spellings {
			if slices.Contains(others, group[name]) {
				group[name] = usual
			}
		}
	})
	for i := range c.Members {
		cuts = append(cuts, func(c *Case) { c.Members[i].Version = plainVersion })
	}
	for i := range c.Packages {
		cuts = append(cuts, func(c *Case) { c.Packages[i].BundleDependencies = nil })
	}
	return cuts
}

func TestShrinkKeepsOnlyWhatFails(t *testing.T) {
	c := generate(1)
	c.Folders, c.LeadingZeros = []Manifest{{Name: "linked"}}, []string{"a"}
	c.Members = []Manifest{{Name: "other"}, {Name: "named", Version: "v1.1.0"}}
	c.Root.Dependencies = Ranges{"named": "workspace:p/1", "a": "1.x", "b": "1.0.0"}

	got := shrink(c, func(c Case) bool {
		named := slices.IndexFunc(c.Members, func(m Manifest) bool { return m.Name == "named" })
		return c.Root.Dependencies["named"] == "workspace:"+memberDir(named) && c.Root.Dependencies["a"] != ""
	})

	want := Case{Yarn: c.Yarn, OldBun: c.OldBun, Packages: []Manifest{}}
	want.Root = Manifest{Name: "root", Private: true, Dependencies: Ranges{"named": "workspace:p/0", "a": "^1.0.0"}}
	want.Members = []Manifest{{Name: "named", Version: plainVersion}}
	Equal(t, "the case", got.json(), want.json())
}
