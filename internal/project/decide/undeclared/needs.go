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

// A need is a package that one workspace uses.
type need struct {
	*model.Need
	workspace *model.Workspace
	// name is that of the package's folder, and yarn is what Yarn put there.
	name string
	yarn Package
	// isProvided is true only for a command. The other needs are kept only if the workspace does not declare them.
	isProvided bool
	// tool is set if a dependency has the need, and not the project's own code.
	tool *Tool
}

// A slot is a name in the package.json of a workspace.
type slot struct {
	workspace *model.Workspace
	name      string
}

func (n *need) slot() slot { return slot{n.workspace, n.name} }

func (n *need) cause() string {
	verb := "imports it"
	switch {
	case n.tool != nil:
		return n.tool.Cause
	case n.Kind == model.NeedCommand:
		verb = "runs " + n.Name
	case n.Kind == model.NeedTypes:
		verb = "uses its types"
	}
	return strings.Replace(diag.Locate(n.Source, verb), ": ", " ", 1)
}

// readNeeds sets open to one need for each workspace and undeclared package, and commands to one for each workspace
// and command. A need of shipped code outranks the others, and an import outranks a command of another version.
func (s *declarer) readNeeds() {
	positions, hasCommand := map[slot]int{}, map[slot]bool{}
	for _, record := range s.Needs {
		n := s.resolve(record)
		if n == nil {
			continue
		}
		if key := (slot{n.workspace, n.Name}); n.Kind == model.NeedCommand && !hasCommand[key] {
			hasCommand[key], s.commands = true, append(s.commands, n)
		}
		switch i, isKnown := positions[n.slot()]; {
		case n.isProvided:
		case !isKnown:
			positions[n.slot()], s.open = len(s.open), append(s.open, n)
		case s.open[i].Dev && !n.Dev, s.open[i].Kind == model.NeedCommand && n.Kind != model.NeedCommand && !n.yarn.is(s.open[i].yarn):
			s.open[i] = n
		}
	}
}

// resolve returns nil for a record that does not depend on the layout, and for one that Yarn's install did not meet either.
func (s *declarer) resolve(record *model.Need) *need {
	folder := path.Clean(record.Folder)
	if !filepath.IsLocal(folder) || !specifier.ValidName(record.Name) {
		return nil
	}
	n := &need{Need: record, workspace: s.enclosing(folder)[0]}
	var isMet bool
	if record.Kind == model.NeedCommand {
		dir := s.commandFolder(n.workspace, folder, record.Name)
		if n.yarn, isMet = s.modules.at(dir); !isMet {
			return nil
		}
		n.name = nameOf(dir)
		if n.isProvided = s.isProvided(n, folder); n.isProvided && !declares(&n.workspace.Manifest, n.name) {
			return nil
		}
		return n
	}
	if n.name = s.modules.packageFor(record, folder); n.name == "" || s.isProvided(n, folder) {
		return nil
	}
	if n.yarn, isMet = s.modules.find(folder, n.name); s.Skipped == "" && !isMet {
		return nil
	}
	return n
}

// addTools adds a need of the root for each tool, unless its own code has one for that name.
func (s *declarer) addTools() {
	root := s.Workspaces[0]
	for _, tool := range s.Tools {
		record := &model.Need{Name: tool.Name, Dev: tool.Dev, Source: model.Source{File: root.File}}
		n := &need{Need: record, workspace: root, name: tool.Name, yarn: tool.Package, tool: &tool}
		if !s.isDeclared(root, n.name) && !slices.ContainsFunc(s.open, func(other *need) bool { return other.slot() == n.slot() }) {
			s.open = append(s.open, n)
		}
	}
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
		if w := s.byPath[folder]; w != nil {
			list = append(list, w)
		}
	}
	return append(list, s.Workspaces[0])
}

func packageOf(m *manifest.Package) Package {
	return Package{Name: m.Name, Version: strings.TrimLeft(m.Version, "v=")}
}
