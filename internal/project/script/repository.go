package script

import (
	"path"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// Repository is what the translation must know of the projects and their files. All folders and paths are relative
// to its top, which is ".", and have slashes. Once it is filled in, it is safe for concurrent use.
type Repository struct {
	Projects []*Project
	// Paths are those of the files, in order.
	Paths  []string
	Target release.Target
	// BunVersion is the release of Bun to install where a command installed Yarn. It is the target's if it is "".
	BunVersion string
	// ReadScripts, if set, returns the scripts of a package.json that is no workspace's.
	ReadScripts func(folder string) model.Pairs
	// ReadFile, if set, returns the text of one of Paths, or "".
	ReadFile func(file string) string
	// MayHoldPackage, if set, tells whether a folder without any of Paths may get a package.json that we cannot see,
	// from a build or as a submodule.
	MayHoldPackage func(folder string) bool
	// IsObsolete, if set, picks commands that have no job under Bun, such as patch-package. They are taken out.
	IsObsolete func(Command) bool

	indexOnce, surveyOnce sync.Once
	indexed               *folderIndex
	surveyed              *survey
}

// A folderIndex finds projects and packages by their folders.
type folderIndex struct {
	// projects has the roots of all projects, and the folders of the moved ones' workspaces.
	projects map[string]*Project
	// listed has the workspaces of the moved projects, even those that Yarn skips for a missing name or version.
	listed map[string]*Workspace
	// withSpaces has the folders below which a path has white space.
	withSpaces map[string]bool
	// packages has the *Workspace of each package that is no workspace, once it has been read.
	packages sync.Map
}

// Without returns a repository in which more commands are obsolete.
func (r *Repository) Without(isObsolete func(Command) bool) *Repository {
	other := &Repository{
		Projects: r.Projects, Paths: r.Paths, Target: r.Target, BunVersion: r.BunVersion, ReadScripts: r.ReadScripts,
		ReadFile: r.ReadFile, MayHoldPackage: r.MayHoldPackage,
		IsObsolete: func(c Command) bool { return isObsolete(c) || r.IsObsolete != nil && r.IsObsolete(c) },
	}
	other.indexOnce.Do(func() { other.indexed = r.folders() })
	other.surveyOnce.Do(func() { other.surveyed = r.survey() })
	return other
}

func (r *Repository) folders() *folderIndex {
	r.indexOnce.Do(func() { r.indexed = r.makeIndex() })
	return r.indexed
}

func (r *Repository) makeIndex() *folderIndex {
	index := &folderIndex{projects: map[string]*Project{}, listed: map[string]*Workspace{}, withSpaces: map[string]bool{}}
	for _, p := range r.Projects {
		if p.IsMoved || index.projects[p.Root] == nil {
			index.projects[p.Root] = p
		}
		for _, w := range p.Workspaces {
			// A member that is moved as a project of its own belongs to that.
			if other := index.projects[w.Path]; w.Skipped == "excluded" || other != nil && other != p && other.IsMoved {
				continue
			}
			if index.listed[w.Path] = w; w.Skipped == "" {
				index.projects[w.Path] = p
			}
		}
	}
	for _, file := range r.Paths {
		for folder := file; strings.ContainsAny(file, " \t\n") && folder != "." && folder != "/"; {
			folder = path.Dir(folder)
			index.withSpaces[folder] = true
		}
	}
	return index
}

// ProjectAround returns the project that a folder belongs to, or nil.
func (r *Repository) ProjectAround(folder string) *Project {
	for folder != "" {
		if p := r.folders().projects[folder]; p != nil || folder == "." || folder == "/" {
			return p
		}
		folder = path.Dir(folder)
	}
	return nil
}

// WorkspaceAt returns the workspace of a moved project whose folder this is, or nil.
func (r *Repository) WorkspaceAt(folder string) *Workspace {
	if w := r.folders().listed[folder]; w != nil && w.Skipped == "" {
		return w
	}
	return nil
}

func (r *Repository) isWorkspace(w *Workspace) bool { return w != nil && r.WorkspaceAt(w.Path) == w }

// isListed reports whether a folder is that of a workspace, even of one that Yarn skips.
func (r *Repository) isListed(folder string) bool { return r.folders().listed[folder] != nil }

func (r *Repository) hasFile(name string) bool {
	_, found := slices.BinarySearch(r.Paths, name)
	return found
}

func (r *Repository) hasFilesIn(folder string) bool {
	i, _ := slices.BinarySearch(r.Paths, folder+"/")
	return i < len(r.Paths) && strings.HasPrefix(r.Paths[i], folder+"/")
}

// packageAround returns the package with the nearest package.json at or above a folder. One that is no workspace
// has no ID. It returns nil if that is not known.
func (r *Repository) packageAround(folder string) *Workspace {
	for folder != "" {
		if w := r.WorkspaceAt(folder); w != nil {
			return w
		}
		if r.hasFile(path.Join(folder, "package.json")) && r.ReadScripts != nil {
			return r.readPackage(folder)
		}
		if folder == "." || folder == "/" || r.MayHoldPackage != nil && !r.hasFilesIn(folder) && r.MayHoldPackage(folder) {
			return nil
		}
		folder = path.Dir(folder)
	}
	return nil
}

func (r *Repository) readPackage(folder string) *Workspace {
	packages := &r.folders().packages
	known, ok := packages.Load(folder)
	if !ok {
		known, _ = packages.LoadOrStore(folder, &Workspace{Workspace: &model.Workspace{Path: folder}, Scripts: r.ReadScripts(folder)})
	}
	w, _ := known.(*Workspace)
	return w
}
