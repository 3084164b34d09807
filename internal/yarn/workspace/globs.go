package workspace

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
)

// This file has how each Yarn reads a "workspaces" list. TestGlobsAgreeWithYarn compares it with the real ones.

// v1Folders returns the paths under root that Yarn v1 finds. Negations have no effect.
func v1Folders(root string, globs []string) []string {
	var found []string
	for _, text := range globs {
		if pattern := glob.Minimatch.Parse(text); !pattern.Negated {
			found = append(found, pattern.Expand(root)...)
		}
	}
	return found
}

// lastFormatOfYarn3 is the newest lockfile format that Yarn 2 or 3 writes.
const lastFormatOfYarn3 = 6

// berryFolders returns the paths under root that Berry finds. A format of 0 stands for the newest.
func berryFolders(root string, globs []string, format int) []string {
	searches := yarn4Searches
	if format > 0 && format <= lastFormatOfYarn3 {
		searches = yarn3Searches
	}
	var found []string
	for _, s := range searches(globs) {
		found = append(found, slices.DeleteFunc(s.pattern.Expand(root), s.misses)...)
	}
	return found
}

// A search is Berry's walk down from one folder, in which it looks for one pattern.
type search struct {
	pattern   glob.Pattern
	start     string
	negations []negation
}

// A negation is a pattern that starts with "!".
type negation struct {
	glob.Pattern
	// stopsSearch means that the search does not enter a match, which excludes what is below it too.
	stopsSearch bool
}

// stopsSearch is true for a negation that ends in a literal name or in "**". text is how it was written.
func stopsSearch(text string, pattern glob.Pattern) bool {
	last := path.Base(pattern.Text)
	return !strings.HasSuffix(text, "/") && (last == "**" || glob.Picomatch.Parse(last).IsLiteral())
}

// yarn3Searches applies to each pattern only the negations after it, as Yarn 2 and 3 do.
// For them, a final slash makes a negation or a pattern with wildcards match nothing.
func yarn3Searches(globs []string) []search {
	var searches []search
	for i, text := range globs {
		if slices.Contains(globs[:i], text) {
			continue
		}
		if strings.HasSuffix(text, "*/**") && !strings.HasSuffix(text, "**/**") {
			text += "/*" // after a star, a final "**" stands for at least one name
		}
		switch pattern := glob.Picomatch.Parse(text); {
		case pattern.IsLiteral() && !pattern.Negated:
			searches = append(searches, search{pattern: pattern, start: path.Dir(pattern.Text)})
		case strings.HasSuffix(text, "/"):
		case pattern.Negated:
			negation := negation{pattern, stopsSearch(text, pattern)}
			for earlier := range searches {
				searches[earlier].negations = append(searches[earlier].negations, negation)
			}
		default:
			beforeBraces := glob.Picomatch.Parse(strings.Replace(pattern.Text, "{", "*", 1))
			searches = append(searches, search{pattern: pattern, start: beforeBraces.Base()})
		}
	}
	return searches
}

// yarn4Searches applies every negation to every pattern. If one pattern starts with a wildcard,
// all searches start at the root. Yarn 4 also tries each folder with a final slash, so "a/!(b)" matches "a".
func yarn4Searches(globs []string) []search {
	var patterns []glob.Pattern
	var negations []negation
	startsAtRoot := false
	for _, text := range globs {
		for _, pattern := range glob.Picomatch.Parse(text).Alternatives() {
			if !pattern.Negated {
				patterns = append(patterns, pattern)
				startsAtRoot = startsAtRoot || (!pattern.IsLiteral() && pattern.Base() == ".")
				continue
			}
			negations = append(negations, negation{pattern, stopsSearch(text, pattern)})
			if parent, ok := pattern.Parent(); ok {
				negations = append(negations, negation{Pattern: parent})
			}
		}
	}
	var searches []search
	for _, pattern := range patterns {
		start := yarn4Start(pattern, startsAtRoot)
		searches = append(searches, search{pattern, start, negations})
		if parent, ok := pattern.Parent(); ok {
			searches = append(searches, search{parent, start, negations})
		}
	}
	return searches
}

func yarn4Start(pattern glob.Pattern, startsAtRoot bool) string {
	switch {
	case pattern.IsLiteral():
		return path.Dir(pattern.Text)
	case startsAtRoot && !strings.HasPrefix(pattern.Text, ".."):
		return "."
	}
	return pattern.Base()
}

// misses reports whether the search leaves out a folder that its pattern matches.
func (s search) misses(dir string) bool {
	if dir == s.start { // as "packages" for "packages/**"
		return true
	}
	if slices.ContainsFunc(s.negations, func(n negation) bool { return n.Matches(dir) }) {
		return true
	}
	for parent := path.Dir(dir); parent != s.start && parent != "."; parent = path.Dir(parent) {
		if s.staysOutOf(parent) {
			return true
		}
	}
	return false
}

func (s search) staysOutOf(dir string) bool {
	if name := path.Base(dir); name == ".git" || name == ".yarn" {
		return true
	}
	return slices.ContainsFunc(s.negations, func(n negation) bool { return n.stopsSearch && n.Matches(dir) })
}
