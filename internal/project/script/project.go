package script

import (
	"path"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// Project is a Yarn project of the repository. One that is not moved has only its Root.
type Project struct {
	Root    string
	IsMoved bool
	Dialect model.Dialect
	// LockfileFormat is Berry's __metadata.version, which tells its major version. Zero stands for the latest.
	LockfileFormat int
	// Workspaces has the root first. Their paths are relative to the top of the repository.
	Workspaces []*Workspace
	// Locked has the entries of yarn.lock by name.
	Locked map[string][]*model.Entry
	// OwnRegistries has the scopes, such as "@acme", whose registry Yarn takes from another place than the user's
	// .npmrc, which is all that `bun x` reads. It has "" if that holds for the general registry.
	OwnRegistries []string
	// HasNoPlugins means that Berry has no plugin but its own, and so no command that we do not know.
	HasNoPlugins bool

	indexOnce, duplicateOnce sync.Once
	indexed                  *nameIndex
	firstDuplicate           string
}

// A nameIndex finds the workspaces that Yarn counts. Nothing may change its slices.
type nameIndex struct {
	active []*Workspace
	byName map[string]*Workspace
	// owners has the workspaces that have a script, by its name.
	owners map[string][]*Workspace
	// renamed has the preX and postX that get another name in any workspace.
	renamed map[string]bool
	// patterns are those of the root's "workspaces".
	patterns []glob.Pattern
}

func (p *Project) names() *nameIndex {
	p.indexOnce.Do(func() {
		index := &nameIndex{byName: map[string]*Workspace{}, owners: map[string][]*Workspace{}, renamed: map[string]bool{}}
		for _, w := range p.Workspaces {
			if w.Skipped != "" {
				continue
			}
			index.active = append(index.active, w)
			for _, text := range w.Globs {
				if p.isRoot(w) {
					index.patterns = append(index.patterns, glob.Parse(text))
				}
			}
			if index.byName[w.Name] == nil && (!p.isRoot(w) || p.isBerry()) {
				index.byName[w.Name] = w
			}
			for _, script := range w.Scripts {
				index.owners[script.Name] = append(index.owners[script.Name], w)
				if p.isBerry() && p.newName(w, script.Name) != script.Name {
					index.renamed[script.Name] = true
				}
			}
		}
		p.indexed = index
	})
	return p.indexed
}

// Workspace is a workspace with its scripts.
type Workspace struct {
	*model.Workspace
	Scripts   model.Pairs
	IsPrivate bool
	// Fields has the other texts of its package.json that scripts depend on, by a path such as "config.port" or
	// "publishConfig.main". A value that is no string is there as it is written, and NonStrings has its path.
	Fields     model.Pairs
	NonStrings []string

	indexOnce sync.Once
	texts     map[string]string
}

func (w *Workspace) script(name string) (text string, ok bool) {
	w.indexOnce.Do(func() {
		w.texts = make(map[string]string, len(w.Scripts))
		for _, script := range w.Scripts {
			w.texts[script.Name] = script.Value
		}
	})
	text, ok = w.texts[name]
	return text, ok
}

func (w *Workspace) hasScript(name string) bool {
	_, ok := w.script(name)
	return ok
}

func (w *Workspace) scriptText(name string) string {
	text, _ := w.script(name)
	return text
}

// declared returns the dependencies that an install gives the workspace.
func (w *Workspace) declared() model.Pairs {
	return slices.Concat(w.Dependencies, w.OptionalDependencies, w.DevDependencies)
}

// isBerry is false for a project that is nil.
func (p *Project) isBerry() bool { return p != nil && p.Dialect == model.Berry }

// isBeforeYarn4 reports whether the lockfile is that of Yarn 2 or 3.
func (p *Project) isBeforeYarn4() bool { return p.LockfileFormat > 0 && p.LockfileFormat < 7 }

// active returns the workspaces that Yarn counts, with the root first. The slice is shared.
func (p *Project) active() []*Workspace { return slices.Clip(p.names().active) }

func (p *Project) root() *Workspace { return p.Workspaces[0] }

func (p *Project) isRoot(w *Workspace) bool { return w.Path == p.Root }

// inside returns a workspace's path from the project's root.
func (p *Project) inside(w *Workspace) string { return relativeFolder(p.Root, w.Path) }

func (p *Project) workspaceNamed(name string) *Workspace { return p.names().byName[name] }

// owners returns the workspaces that have a script. The slice is shared.
func (p *Project) owners(script string) []*Workspace { return slices.Clip(p.names().owners[script]) }

// where returns a copy of the workspaces for which something holds.
func where(workspaces []*Workspace, holds func(*Workspace) bool) []*Workspace {
	return slices.DeleteFunc(slices.Clone(workspaces), func(w *Workspace) bool { return !holds(w) })
}

func setOf(workspaces []*Workspace) map[*Workspace]bool {
	set := make(map[*Workspace]bool, len(workspaces))
	for _, w := range workspaces {
		set[w] = true
	}
	return set
}

// hasCommand reports whether the workspace or one of its dependencies has a command. Only Berry's lockfile tells.
func (p *Project) hasCommand(w *Workspace, command string) bool {
	if offers(w.Name, w.Bin, command) {
		return true
	}
	for _, dependency := range w.declared() {
		name := dependency.Name
		if member := p.workspaceNamed(name); member != nil && offers(name, member.Bin, command) {
			return true
		}
		if alias, ok := strings.CutPrefix(dependency.Value, "npm:"); ok && strings.LastIndex(alias, "@") > 0 {
			name = alias[:strings.LastIndex(alias, "@")]
		}
		if slices.ContainsFunc(p.Locked[name], func(e *model.Entry) bool { return offers(name, e.Bin, command) }) {
			return true
		}
	}
	return false
}

func offers(packageName string, bin model.Bin, command string) bool {
	_, isNamed := bin.Commands.Get(command)
	return isNamed || bin.Path != "" && path.Base(packageName) == command
}

// locksOnly reports whether every locked version of a package is in a range. It is true if none is locked.
func (p *Project) locksOnly(name, versions string) bool {
	return !slices.ContainsFunc(p.Locked[name], func(e *model.Entry) bool { return !isInRange(e.Version, versions) })
}

func isInRange(version, versions string) bool {
	parsed, allowed := semver.Parse(version), semver.ParseRange(versions)
	return parsed != nil && allowed.Contains(parsed)
}
