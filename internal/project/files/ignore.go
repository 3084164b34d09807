package files

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// A rule is one line of a .gitignore.
type rule struct {
	// folder is that of the file, with a slash at its end, or "" at the root.
	folder  string
	pattern string
	// isAnchored means that the pattern is for the path below folder, and not for a name at any depth.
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
		// Braces are plain to git, and its "folder/**" does not match the folder itself.
		r.pattern = strings.NewReplacer(`\{`, `\{`, `\}`, `\}`, "{", `\{`, "}", `\}`).Replace(strings.TrimPrefix(line, "/"))
		if strings.HasSuffix(r.pattern, "/**") {
			r.pattern += "/*"
		}
		if doublestar.ValidatePattern(r.pattern) {
			rules = append(rules, r)
		}
	}
	return rules
}

// isIgnored applies the last rule that matches a path whose folders are not ignored.
func isIgnored(rules []rule, name string, isFolder bool) bool {
	base := path.Base(name)
	for _, r := range slices.Backward(rules) {
		subject := base
		if r.isAnchored {
			subject = name[len(r.folder):]
		}
		if (isFolder || !r.onlyFolders) && doublestar.MatchUnvalidated(r.pattern, subject) {
			return !r.isNegated
		}
	}
	return false
}
