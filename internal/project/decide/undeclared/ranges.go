package undeclared

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// rangeFor returns the range to declare a package with. It is one that yarn.lock has, so that Yarn and
// `yarn2bun --check` still bind it: that of another workspace if there is one, and else the narrowest.
// Only in place of a range such as "*", which says nothing of the version, it is the exact version.
func (s *declarer) rangeFor(name string, p Package) (string, bool) {
	usable := slices.DeleteFunc(slices.Clone(p.Ranges), func(rng string) bool { return !isPortable(rng) })
	if len(usable) == 0 {
		return "", false
	}
	best := slices.MinFunc(usable, func(a, b string) int {
		return cmp.Or(
			cmp.Compare(s.timesDeclared(name, b), s.timesDeclared(name, a)),
			cmp.Compare(breadth(a, p.Version), breadth(b, p.Version)),
			cmp.Compare(len(b), len(a)),
			cmp.Compare(b, a),
		)
	})
	if specifier.IsUnbounded(best) && s.timesDeclared(name, best) == 0 {
		return p.Version, true
	}
	return best, true
}

// isPortable reports whether a range means the same in any package.json.
func isPortable(rng string) bool {
	_, _, isPath := specifier.Path(rng)
	return rng != "" && !isPath && specifier.Protocol(rng) != "patch" && !strings.Contains(rng, "::")
}

func (s *declarer) timesDeclared(name, rng string) int {
	if s.declaredRanges == nil {
		s.declaredRanges = map[model.Pair]int{}
		for _, w := range s.Workspaces {
			for _, pair := range slices.Concat(w.Dependencies, w.DevDependencies) {
				s.declaredRanges[pair]++
			}
		}
	}
	return s.declaredRanges[model.Pair{Name: name, Value: rng}]
}

// breadth ranks a range by how much it admits besides the version.
func breadth(rng, version string) int {
	_, rng = specifier.Unalias("", rng)
	switch {
	case rng == version:
		return 0
	case strings.TrimLeft(rng, "~^") == version:
		return 1
	case specifier.IsUnbounded(rng):
		return 4
	case strings.ContainsAny(rng, " |"):
		return 3
	}
	return 2
}
