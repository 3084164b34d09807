package undeclared

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/metadata/installed"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// linked returns the folder of the package whose command a script in folder ran under Yarn, or "".
// Yarn v1 may link the command of a nested copy, so only the link tells which.
func (m *modules) linked(folder, command string) string {
	link := m.nearest(folder, ".bin/"+command)
	if link == "" {
		return ""
	}
	file := m.targetOf(link)
	if at := strings.LastIndex(file, modulesFolder); at >= 0 {
		at += len(modulesFolder)
		return file[:at] + specifier.Levels(file[at:])[0]
	}
	if file != "" {
		return "" // a member's own
	}
	dir := path.Dir(path.Dir(link))
	for _, name := range installed.Modules(m.path(dir)) {
		if hasCommand(m.manifest(dir+"/"+name), command) {
			return dir + "/" + name
		}
	}
	return ""
}

const modulesFolder = "node_modules/"

// targetOf returns the file that a command in .bin starts, or "". On Windows a command is a script that names it.
func (m *modules) targetOf(link string) string {
	target, err := os.Readlink(m.path(link))
	if err != nil {
		_, rest, isNamed := strings.Cut(m.read(link), `"$basedir/../`)
		if !isNamed {
			return ""
		}
		target, _, _ = strings.Cut("../"+rest, `"`)
	}
	return path.Join(path.Dir(link), filepath.ToSlash(target))
}

// nameOf returns the name under which a package's folder is installed.
func nameOf(dir string) string { return dir[strings.LastIndex(dir, modulesFolder)+len(modulesFolder):] }

func hasCommand(p *manifest.Package, command string) bool {
	return p != nil && slices.Contains(Commands(p.Name, p.Bin), command)
}

// Commands returns the names of a package's commands.
func Commands(name string, bin model.Bin) (commands []string) {
	if bin.Path != "" {
		commands = append(commands, path.Base(name))
	}
	for _, command := range bin.Commands {
		commands = append(commands, path.Base(command.Name))
	}
	return commands
}

// commandFolder is linked, but knows that each Yarn prefers a workspace's own dependencies. Berry makes no links for that.
func (s *declarer) commandFolder(w *model.Workspace, folder, command string) string {
	dir := s.modules.linked(folder, command)
	if dir == "" || declares(&w.Manifest, nameOf(dir)) {
		return dir
	}
	for _, own := range slices.Concat(w.Dependencies, w.DevDependencies, w.OptionalDependencies) {
		if ownDir := s.modules.nearest(folder, own.Name); ownDir != "" && hasCommand(s.modules.manifest(ownDir), command) {
			return ownDir
		}
	}
	return dir
}

// rivalOf returns the name of another package whose command a layout links in place of a need's, or "".
// A package that depends on the other, as jest does on jest-cli, starts the same program.
func (s *declarer) rivalOf(layout Layout, n *need) string {
	if n.Kind != model.NeedCommand {
		return ""
	}
	dependsOn := func(name, other string) bool {
		m := s.modules.manifest(s.modules.nearest(n.workspace.Path, name))
		return m != nil && declares(&m.Manifest, other)
	}
	for _, w := range s.enclosing(n.workspace.Path) {
		switch name := layout.Provider(w, n.Name); {
		case name == "":
		case name == n.name || dependsOn(name, n.name) || dependsOn(n.name, name):
			return ""
		default:
			return name
		}
	}
	return ""
}

// reportCommands lists the commands that start another program than under Yarn, in spite of all declarations.
func (s *declarer) reportCommands() {
	for _, n := range s.commands {
		instead := s.rivalOf(s.layout, n)
		if found := s.find(s.layout, n.workspace, n.name); instead == "" && !n.isProvided && !found.is(n.yarn) {
			if found.Name == "" {
				s.leave(n, finding.UndeclaredPackage)
				continue
			}
			instead = found.String()
		}
		if instead != "" {
			s.Todos = append(s.Todos, finding.CommandChanges.With(n.Name, n.yarn.String(), instead).At(n.Source))
		}
	}
}
