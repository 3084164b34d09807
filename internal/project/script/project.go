package script

import (
	"path"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// Project is what the translation must know of a project. Once it is filled in, it is safe for concurrent use.
type Project struct {
	Dialect model.Dialect
	// LockfileFormat is Berry's __metadata.version, which tells its major version. Zero stands for the latest.
	LockfileFormat int
	Target         release.Target
	// Workspaces has the root first.
	Workspaces []*Workspace
	// Locked has the entries of yarn.lock by name.
	Locked map[string][]*model.Entry
	// Paths are those of the project's files, in order, relative to the root and with slashes.
	Paths []string
	// IsRepository means that git starts hooks in the root: it is the top of its repository, or has none yet.
	IsRepository bool
	// ReadScripts, if set, returns the scripts of a package.json that is no workspace's.
	ReadScripts func(folder string) model.Pairs
	// MayHoldPackage, if set, tells whether a folder without any of Paths may get a package.json that we cannot see,
	// from a build or as a submodule.
	MayHoldPackage func(folder string) bool
	// IsObsolete, if set, picks commands that have no job under Bun, such as patch-package. They are taken out.
	IsObsolete func(Command) bool

	surveyOnce sync.Once
	surveyed   *survey
}

// Without returns a project in which more commands are obsolete.
func (p *Project) Without(isObsolete func(Command) bool) *Project {
	other := &Project{
		Dialect: p.Dialect, LockfileFormat: p.LockfileFormat, Target: p.Target, Workspaces: p.Workspaces, Locked: p.Locked,
		Paths: p.Paths, IsRepository: p.IsRepository, ReadScripts: p.ReadScripts, MayHoldPackage: p.MayHoldPackage,
		IsObsolete: func(c Command) bool { return isObsolete(c) || p.IsObsolete != nil && p.IsObsolete(c) },
	}
	other.surveyOnce.Do(func() { other.surveyed = p.survey() })
	return other
}

// Workspace is a workspace with its scripts.
type Workspace struct {
	*model.Workspace
	Scripts   model.Pairs
	IsPrivate bool
}

func (w *Workspace) hasScript(name string) bool {
	_, ok := w.Scripts.Get(name)
	return ok
}

func (w *Workspace) scriptText(name string) string {
	text, _ := w.Scripts.Get(name)
	return text
}

// declared returns the dependencies that an install gives the workspace.
func (w *Workspace) declared() model.Pairs {
	return slices.Concat(w.Dependencies, w.OptionalDependencies, w.DevDependencies)
}

func (p *Project) isBerry() bool { return p.Dialect == model.Berry }

// isBeforeYarn4 reports whether the lockfile is that of Yarn 2 or 3.
func (p *Project) isBeforeYarn4() bool { return p.LockfileFormat > 0 && p.LockfileFormat < 7 }

// active returns the workspaces that Yarn counts, with the root first.
func (p *Project) active() []*Workspace {
	return slices.DeleteFunc(slices.Clone(p.Workspaces), func(w *Workspace) bool { return w.Skipped != "" })
}

// WorkspaceAt returns the workspace whose folder this is, or nil.
func (p *Project) WorkspaceAt(folder string) *Workspace {
	for _, w := range p.Workspaces {
		if w.Path == folder && w.Skipped == "" {
			return w
		}
	}
	return nil
}

func (p *Project) workspaceNamed(name string) *Workspace {
	for _, w := range p.Workspaces {
		if w.Name == name && w.Skipped == "" && (w.Path != "." || p.isBerry()) {
			return w
		}
	}
	return nil
}

func (p *Project) hasFile(name string) bool {
	_, found := slices.BinarySearch(p.Paths, name)
	return found
}

func (p *Project) hasFilesIn(folder string) bool {
	i, _ := slices.BinarySearch(p.Paths, folder+"/")
	return i < len(p.Paths) && strings.HasPrefix(p.Paths[i], folder+"/")
}

// packageAround returns the package with the nearest package.json at or above a folder. One that is no workspace
// has no ID. It returns nil if that is not known.
func (p *Project) packageAround(folder string) *Workspace {
	for folder != "" {
		if w := p.WorkspaceAt(folder); w != nil || folder == "." {
			return w
		}
		if p.hasFile(path.Join(folder, "package.json")) && p.ReadScripts != nil {
			return &Workspace{Workspace: &model.Workspace{Path: folder}, Scripts: p.ReadScripts(folder)}
		}
		if p.MayHoldPackage != nil && !p.hasFilesIn(folder) && p.MayHoldPackage(folder) {
			return nil
		}
		folder = path.Dir(folder)
	}
	return nil
}

// isListed reports whether a folder is that of a workspace, even of one that Yarn skips for a missing name or version.
func (p *Project) isListed(folder string) bool {
	return slices.ContainsFunc(p.Workspaces, func(w *Workspace) bool { return w.Path == folder && w.Skipped != "excluded" })
}

func (p *Project) isWorkspace(w *Workspace) bool { return w != nil && p.WorkspaceAt(w.Path) == w }

// OtherProjectAround returns the folder of the project with a lockfile of its own that a folder belongs to, or "".
func (p *Project) OtherProjectAround(folder string) string {
	for ; folder != "" && folder != "." && p.WorkspaceAt(folder) == nil; folder = path.Dir(folder) {
		if p.hasFile(path.Join(folder, "yarn.lock")) && p.hasFile(path.Join(folder, "package.json")) {
			return folder
		}
	}
	return ""
}

// owners returns the workspaces that have a script.
func (p *Project) owners(script string) []*Workspace {
	return slices.DeleteFunc(p.active(), func(w *Workspace) bool { return !w.hasScript(script) })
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
