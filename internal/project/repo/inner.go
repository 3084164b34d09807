package repo

import (
	"path"
	"slices"
)

// InnerProjects returns the submodules and other inner repositories that have a Yarn project at their top.
// They are not among Projects, and are never moved with this repository.
func (r *Repository) InnerProjects() []string {
	return slices.DeleteFunc(slices.Clone(r.inner), func(folder string) bool {
		return !r.Exists(path.Join(folder, "package.json")) || !r.Exists(path.Join(folder, "yarn.lock"))
	})
}
