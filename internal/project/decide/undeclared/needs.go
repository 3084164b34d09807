package undeclared

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A need is a package that one workspace uses and does not declare.
type need struct {
	*model.Need
	workspace *model.Workspace
	// name is that of the package's folder, and yarn is what Yarn put there.
	name string
	yarn Package
}

func (n *need) cause() string {
	verb := "imports it"
	switch n.Kind {
	case model.NeedCommand:
		verb = "runs " + n.Name
	case model.NeedTypes:
		verb = "uses its types"
	}
	return strings.Replace(diag.Locate(n.Source, verb), ": ", " ", 1)
}

// undeclaredNeeds returns one need for each workspace and package. A need of shipped code outranks the others.
// If Yarn has installed the project, the needs that it did not meet either are left out.
func (s *declarer) undeclaredNeeds() (needs []*need) {
	type key struct{ workspace, name string }
	positions := map[key]int{}
	isInstalled := s.Skipped == ""
	for _, record := range s.Needs {
		folder := path.Clean(record.Folder)
		if !filepath.IsLocal(folder) || !specifier.ValidName(record.Name) {
			continue
		}
		n := &need{Need: record, workspace: s.enclosing(folder)[0]}
		if n.name = s.modules.packageFor(record, folder); n.name == "" || s.isProvided(n, folder) {
			continue
		}
		var isMet bool
		if n.yarn, isMet = s.modules.find(folder, n.name); isInstalled && !isMet {
			continue
		}
		k := key{n.workspace.Path, n.name}
		if i, isKnown := positions[k]; !isKnown {
			positions[k], needs = len(needs), append(needs, n)
		} else if needs[i].Dev && !n.Dev {
			needs[i] = n
		}
	}
	return needs
}

// isProvided reports whether a need does not depend on what is at the top of node_modules: the workspace is that
// package or declares it, or the code belongs to a folder that has its own dependencies.
func (s *declarer) isProvided(n *need, folder string) bool {
	if n.name == n.workspace.Name || declares(&n.workspace.Manifest, n.name) {
		return true
	}
	for ; folder != n.workspace.Path; folder = path.Dir(folder) {
		if s.modules.hasLockfile(folder) {
			return true
		}
		if m := s.modules.manifest(folder); m != nil && (m.Name == n.name || declares(&m.Manifest, n.name)) {
			return true
		}
	}
	return false
}

func declares(m *model.Manifest, name string) bool {
	groups := []model.Pairs{m.Dependencies, m.DevDependencies, m.OptionalDependencies}
	return slices.ContainsFunc(groups, func(group model.Pairs) bool {
		_, has := group.Get(name)
		return has
	})
}

// enclosing returns the workspaces that a folder is in, the nearest first. The last is the root.
func (s *declarer) enclosing(folder string) (list []*model.Workspace) {
	for ; folder != "." && folder != "/" && path.Base(folder) != ".."; folder = path.Dir(folder) {
		if i := slices.IndexFunc(s.Workspaces, func(w *model.Workspace) bool { return w.Path == folder }); i >= 0 {
			list = append(list, s.Workspaces[i])
		}
	}
	return append(list, s.Workspaces[0])
}

func packageOf(m *manifest.Package) Package {
	return Package{Name: m.Name, Version: strings.TrimLeft(m.Version, "v=")}
}
