package migrate

import (
	"path"
	"path/filepath"
	"strings"

	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/project/undo"
)

// Undo takes the last move back, and returns the summary and the diff of that.
func Undo(request undo.Request) (sum *summary.Undo, diff string, err error) {
	result, err := undo.Undo(request)
	if err != nil {
		return nil, "", err
	}
	sum = &summary.Undo{Projects: result.Roots, Restored: result.Restored, Removed: result.Removed, Changed: result.Changed}
	again := "yarn2bun --undo"
	if len(result.Changed) > 0 {
		again += " --force"
	}
	if request.Dir != "." {
		again += " " + cleanup.Quote(filepath.ToSlash(request.Dir))
	}
	switch {
	case result.IsDone:
		var installs []string
		for _, root := range result.Roots {
			folder := path.Join(filepath.ToSlash(request.Dir), root)
			install := inFolder(folder, "yarn install")
			if len(result.Roots) > 1 && folder != "." {
				install = "(" + install + ")"
			}
			installs = append(installs, install)
		}
		sum.Status, sum.Next = summary.Undone, strings.Join(installs, " && ")
	case len(result.Changed) > 0 && !request.Force:
		sum.Status, sum.Next = summary.Refused, again
	default:
		sum.Status, sum.Next = summary.DryRun, again
	}
	return sum, result.Diff, nil
}
