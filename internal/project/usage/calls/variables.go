package calls

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

// findReader notes code in a member that takes the package's name or version from its variables.
func (r *Rest) findReader(f *usage.File) {
	at := strings.Index(f.Text, "npm_package_")
	if at < 0 || !hasAnyPrefix(f.Text[at:], "npm_package_name", "npm_package_version") || !isOwn(f.Project, f.Path) {
		return
	}
	isAround := func(w *script.Workspace) bool { return w.Path != "." && strings.HasPrefix(f.Path, w.Path+"/") }
	if slices.ContainsFunc(f.Project.Workspaces, isAround) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.readers = append(r.readers, f.At(at))
	}
}

// listReaders lists that code if a rewritten call may give it the variables of another package. Bun does so with
// --filter and --workspaces. Bun 1.2 and 1.3 also do so whenever one script calls another.
func (r *Rest) listReaders(p *usage.Project, found *finding.Set) {
	givesOthers := slices.ContainsFunc(found.Uses, func(use *model.Use) bool {
		isNested := path.Base(use.File) == "package.json" && strings.Contains(use.Replacement, "bun run --cwd")
		isFiltered := strings.Contains(use.Replacement, " --filter ") || strings.Contains(use.Replacement, " --workspaces ")
		return isFiltered && strings.Contains(use.Replacement, "bun run") || isNested && p.Target.IsOld()
	})
	if !givesOthers {
		return
	}
	for _, at := range r.readers {
		found.Add(&model.Todo{
			Stops: model.StopsScript, Source: at,
			What:   "Bun gives this code the root's npm_package_name and npm_package_version when the root runs its script",
			Advice: "read them from package.json",
		})
	}
}
