package differential

import (
	"regexp"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	. "yarn2bun/internal/testbed"
)

// locked has the version of each name@range in a lockfile. It is read without our parser.
type locked map[string]string

var entryStart = regexp.MustCompile(`(?m)^(\S.*):\n(?:  name .*\n)?  version:? "?([^"\n]*)`)

func readVersions(lockfile string) locked {
	versions := locked{}
	for _, entry := range entryStart.FindAllStringSubmatch(lockfile, -1) {
		for pattern := range strings.SplitSeq(entry[1], ", ") {
			versions[strings.Replace(strings.Trim(pattern, `"`), "@npm:", "@", 1)] = entry[2]
		}
	}
	return versions
}

func (versions locked) contradict(l Link) bool {
	version, ok := versions[l.Name+"@"+strings.TrimPrefix(l.Range, "npm:")]
	if aliased, _, isAlias := specifier.Alias(l.Range); isAlias && !strings.HasPrefix(l.To, aliased+"@") {
		return true
	}
	return ok && !l.IsPeer && !strings.HasSuffix(l.To, "(workspace)") && !strings.HasSuffix(l.To, "@"+version)
}

// sideWith reports whether the lockfile decides for one tree wherever it differs from the other.
// Yarn's node_modules can break its own lockfile: v1 beside an alias, and Berry to end a cycle.
func (versions locked) sideWith(tree, other []Link) bool {
	hasFault := func(tree, other []Link) bool {
		return slices.ContainsFunc(tree, func(l Link) bool { return versions.contradict(l) && !slices.Contains(other, l) })
	}
	return hasFault(other, tree) && !hasFault(tree, other)
}
