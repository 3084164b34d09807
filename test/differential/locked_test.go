package differential

import (
	"regexp"
	"slices"
	"strings"

	. "yarn2bun/internal/testbed"
)

// lockedVersions has the version of each name@range in a yarn.lock. It is read without our parser.
type lockedVersions map[string]string

var entryStart = regexp.MustCompile(`(?m)^(\S.*):\n(?:  name .*\n)?  version:? "?([^"\n]*)`)

func readVersions(lockfile string) lockedVersions {
	locked := lockedVersions{}
	for _, entry := range entryStart.FindAllStringSubmatch(lockfile, -1) {
		for pattern := range strings.SplitSeq(entry[1], ", ") {
			locked[strings.Replace(strings.Trim(pattern, `"`), "@npm:", "@", 1)] = entry[2]
		}
	}
	return locked
}

// splitID takes apart name@version, and drops any remark after it.
func splitID(id string) (name, version string) {
	id, _, _ = strings.Cut(id, " (")
	at := strings.LastIndexByte(id, '@')
	if at <= 0 {
		return id, ""
	}
	return id[:at], id[at+1:]
}

func isWorkspace(id string) bool { return strings.Contains(id, " (workspace)") }

// contradict reports whether the lockfile has another package for a link than node_modules has.
func (locked lockedVersions) contradict(link Link) bool {
	foundName, foundVersion := splitID(link.To)
	wanted, isNpm := strings.CutPrefix(link.Range, "npm:")
	if aliased, aliasRange := splitID(wanted); isNpm && aliasRange != "" && aliased != foundName {
		return true
	}
	version, isLocked := locked[link.Name+"@"+wanted]
	return isLocked && !link.IsPeer && !isWorkspace(link.To) && foundVersion != version
}

// sideWith reports whether the lockfile decides for one tree wherever it differs from the other.
// Yarn's node_modules can break its own lockfile: v1 beside an alias, and Berry to end a cycle.
func (locked lockedVersions) sideWith(tree, other []Link) bool {
	hasFault := func(tree, other []Link) bool {
		return slices.ContainsFunc(tree, func(link Link) bool {
			return locked.contradict(link) && !slices.Contains(other, link)
		})
	}
	return hasFault(other, tree) && !hasFault(tree, other)
}
