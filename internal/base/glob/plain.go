package glob

import (
	"path"
	"strings"
)

// MatchesPlain matches a pattern of path.Match, which has no braces and no "**". A faulty pattern matches nothing.
func MatchesPlain(pattern, name string) bool {
	if !strings.ContainsAny(pattern, `*?[\`) {
		return pattern == name
	}
	matches, _ := path.Match(pattern, name)
	return matches
}
