package yarnlock

import (
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

const finishMerge = "finish the merge: run `yarn install`, which resolves the conflict, then convert again"

// explainWrongFile explains text that does not parse because it is another kind of file,
// or in the middle of a merge. It returns nil for anything else.
func explainWrongFile(text, file string) error {
	at := model.Source{File: file}
	if kind := otherKind(text); kind != "" {
		return diag.Errorf(at, "give the project's yarn.lock", "this is %s, not a yarn.lock", kind)
	}
	for line := range strings.Lines(text) {
		at.Line++
		if isConflictMarker(line) {
			return diag.Errorf(at, finishMerge, "merge conflict marker")
		}
	}
	return nil
}

// isConflictMarker reports whether a line starts with seven of one of git's marker characters.
func isConflictMarker(line string) bool {
	return len(line) >= 7 && strings.IndexByte("<=>|", line[0]) >= 0 && strings.Trim(line[:7], line[:1]) == ""
}

// otherKind recognises, by its start, a file that people take for a yarn.lock. It returns "" for any other.
func otherKind(text string) string {
	head := strings.TrimSpace(text[:min(len(text), 1024)])
	has := func(part string) bool { return strings.Contains(head, part) }
	if strings.HasPrefix(head, "lockfileVersion:") || has("\nlockfileVersion:") {
		return "a pnpm-lock.yaml"
	}
	members, isJSON := strings.CutPrefix(head, "{")
	switch {
	case !isJSON:
		return ""
	case has(`"type"`) && has(`"begin"`):
		return "a stream that ylparse has already parsed"
	case strings.HasPrefix(strings.TrimSpace(members), `"lockfileVersion"`) && has(`"workspaces": {`):
		return "a bun.lock"
	case has(`"lockfileVersion"`):
		return "npm's package-lock.json"
	case has(`"name"`):
		return "a package.json"
	case has(`ependencies"`) && !has(`"resol`): // a lockfile in JSON has "resolved" or "resolution"
		return "a package.json"
	}
	return ""
}
