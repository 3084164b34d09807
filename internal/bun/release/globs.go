package release

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
)

// WorkspaceMatcher returns a function that tells whether this Bun finds a folder with a "workspaces" list.
// The answer holds only if ReadsGlob does for each pattern, and leaves aside what StrayGlob describes.
func (t Target) WorkspaceMatcher(globs []string) func(dir string) bool {
	named := map[string]bool{} // no negation removes these
	var patterns []glob.Pattern
	for _, text := range globs {
		pattern := glob.Parse(text)
		switch {
		case pattern.IsLiteral() && !pattern.Negated:
			named[pattern.Text] = true
		case t == V13 && pattern.Negated && strings.HasSuffix(text, "/**"):
			patterns = append(patterns, glob.Parse(text+"/*")) // it keeps the folder itself
		default:
			patterns = append(patterns, pattern)
		}
	}
	return func(dir string) bool { return named[dir] || t.matches(patterns, dir) }
}

// matches applies the patterns in order: 1.2 ignores negations, and 1.3 those before the match.
func (t Target) matches(patterns []glob.Pattern, dir string) bool {
	found := false
	for _, pattern := range patterns {
		switch {
		case !pattern.Matches(dir):
		case !pattern.Negated:
			found = true
		case t == Current:
			return false
		case t == V13:
			found = false
		}
	}
	return found
}

// ReadsGlob reports whether this Bun reads a pattern with wildcards, or a negation, as package glob does.
// No Bun knows sequences or slashes in braces. Only 1.5 knows groups such as "@(a|b)", and searches a hidden folder.
func (t Target) ReadsGlob(text string) bool {
	pattern := glob.Parse(text)
	if t.IsOld() && (pattern.Extended || (pattern.Negated && text != "!"+pattern.Text)) {
		return false
	}
	if t == V13 && strings.HasPrefix(text, "!*") { // it does not apply "!**/test"
		return false
	}
	return !slices.ContainsFunc(strings.Split(pattern.Text, "/"), func(name string) bool {
		isHidden := strings.HasPrefix(name, ".") && name != ".."
		hasSequence := strings.Contains(name, "{") && strings.Contains(name, "..")
		return (isHidden && t.IsOld()) || hasSequence || strings.Count(name, "{") != strings.Count(name, "}")
	})
}

// StrayGlob returns what Bun 1.2 and 1.3 add to the workspaces because of a negation.
// They also search for it, with the "!" applied to its first name, so "!packages/old" finds "apps/old".
func StrayGlob(negation glob.Pattern) glob.Pattern {
	first, rest, _ := strings.Cut(negation.Text, "/")
	return glob.Parse("!(" + first + ")/" + rest)
}
