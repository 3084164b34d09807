// Package calls finds the calls of yarn in a project's scripts, hook settings and shell scripts, and translates
// them. It lists those in all other files, which we do not rewrite.
package calls

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/usage"
)

// isOwn reports whether a file is one that the project runs, as opposed to test data or part of another project.
func isOwn(p *usage.Project, file string) bool {
	folder := path.Dir(file)
	return p.OtherProjectAround(folder) == "" && !isTestData(p, folder)
}

func isTestData(p *usage.Project, folder string) bool {
	for ; folder != "." && p.WorkspaceAt(folder) == nil; folder = path.Dir(folder) {
		switch strings.Trim(path.Base(folder), "_") {
		case "fixtures", "fixture", "testfixtures", "test-fixtures", "snapshots", "testdata", "test-data":
			return true
		}
	}
	return false
}

func hasExtension(file string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(path.Ext(file)))
}

func hasAnyPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

func containsAny(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}
