package repo

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
)

// A rule is one line of a .gitignore.
type rule struct {
	// folder is that of the file, with a slash at its end, or "" at the root.
	folder string
	// segments are patterns for path.Match, or "**".
	segments []string
	// isAnchored means that the rule is for the path below folder, and not for a name at any depth.
	isAnchored             bool
	isNegated, onlyFolders bool
}

func parseRules(folder, text string) []rule {
	var rules []rule
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, "\r\n")
		for strings.HasSuffix(line, " ") && !strings.HasSuffix(line, `\ `) {
			line = line[:len(line)-1]
		}
		if line == "" || line[0] == '#' {
			continue
		}
		r := rule{folder: strings.TrimPrefix(folder+"/", "./")}
		line, r.isNegated = strings.CutPrefix(line, "!")
		line, r.onlyFolders = strings.CutSuffix(line, "/")
		r.isAnchored = strings.Contains(line, "/")
		if strings.HasSuffix(line, "/**") { // which does not match the folder itself
			line += "/*"
		}
		r.segments = strings.Split(strings.ReplaceAll(strings.TrimPrefix(line, "/"), "[!", "[^"), "/")
		rules = append(rules, r)
	}
	return rules
}

// isIgnored applies the last rule that matches a path whose folders are not ignored.
func isIgnored(rules []rule, name string, isFolder bool) bool {
	if len(rules) == 0 {
		return false
	}
	all := strings.Split(name, "/")
	for _, r := range slices.Backward(rules) {
		if !strings.HasPrefix(name, r.folder) {
			continue
		}
		names := all[len(all)-1:]
		if r.isAnchored {
			names = all[strings.Count(r.folder, "/"):]
		}
		if (isFolder || !r.onlyFolders) && matches(r.segments, names) {
			return !r.isNegated
		}
	}
	return false
}

// matches goes back only to the last "**" after a mismatch, which is enough and takes no exponential time.
func matches(segments, names []string) bool {
	var retrySegments, retryNames []string
	for len(segments) > 0 || len(names) > 0 {
		switch {
		case len(segments) > 0 && segments[0] == "**":
			segments = segments[1:]
			retrySegments, retryNames = segments, names
		case len(segments) > 0 && len(names) > 0 && glob.MatchesPlain(segments[0], names[0]):
			segments, names = segments[1:], names[1:]
		case len(retryNames) > 0:
			retryNames = retryNames[1:]
			segments, names = retrySegments, retryNames
		default:
			return false
		}
	}
	return true
}

// Ignores are the rules of some .gitignore files, those of the upper folders first.
type Ignores struct{ rules []rule }

// With returns the rules with those of the .gitignore in a folder after them.
func (i Ignores) With(folder, text string) Ignores {
	return Ignores{slices.Concat(i.rules, parseRules(folder, text))}
}

// Match reports whether git ignores a file, by its own path or by that of a folder above it.
func (i Ignores) Match(file string) bool {
	for name := file; name != "."; name = path.Dir(name) {
		if isIgnored(i.rules, name, name != file) {
			return true
		}
	}
	return false
}
