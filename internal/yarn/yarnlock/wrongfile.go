package yarnlock

import (
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// explainWrongFile explains text that does not parse because it is another kind of file,
// or in the middle of a merge. It returns nil for anything else.
func explainWrongFile(text, file string) error {
	if kind := otherKind(text); kind != "" {
		return diag.Errorf(model.Source{File: file}, "give the project's yarn.lock", "this is %s, not a yarn.lock", kind)
	}
	at := model.Source{File: file}
	for line := range strings.Lines(text) {
		if at.Line++; isConflictMarker(line) {
			return diag.Errorf(at, "finish the merge: run `yarn install`, which resolves the conflict, then convert again", "merge conflict marker")
		}
	}
	return nil
}

func isConflictMarker(line string) bool {
	return len(line) >= 7 && strings.IndexByte("<=>|", line[0]) >= 0 && strings.Trim(line[:7], line[:1]) == ""
}

func otherKind(text string) string {
	head := strings.TrimSpace(text[:min(len(text), 1024)])
	isJSON, hasVersion := strings.HasPrefix(head, "{"), strings.Contains(head, `"lockfileVersion"`)
	switch {
	case strings.HasPrefix(head, "lockfileVersion:") || strings.Contains(head, "\nlockfileVersion:"):
		return "a pnpm-lock.yaml"
	case isJSON && strings.Contains(head, `"type"`) && strings.Contains(head, `"begin"`):
		return "a stream that ylparse has already parsed"
	case isJSON && hasVersion && strings.HasPrefix(strings.TrimSpace(head[1:]), `"lockfileVersion"`) && strings.Contains(head, `"workspaces": {`):
		return "a bun.lock"
	case isJSON && hasVersion:
		return "npm's package-lock.json"
	case isJSON && (strings.Contains(head, `"name"`) || strings.Contains(head, `ependencies"`) && !strings.Contains(head, `"resol`)):
		return "a package.json"
	}
	return ""
}
