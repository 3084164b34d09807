// Package repo knows a repository's files, the Yarn projects in it, and who owns a path.
// Its paths are relative to the top of the repository and have slashes. The top itself is ".".
package repo

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

// Repository is a git repository, or a folder that is in none. After the last call of Move it is safe for concurrent use.
type Repository struct {
	// Top is the absolute path of the folder.
	Top string
	// Files are the regular files and links that git does not ignore, in order. What package managers write is left out.
	Files []string
	// Unread are the folders that could not be listed.
	Unread []string
	// Projects are in the order of their roots.
	Projects []*Project

	// start is the folder that the user named, which is never test data.
	start string
	links map[string]bool
	// ignored has the files and folders that git ignores, but not what is in those folders.
	ignored map[string]bool
	// inner are the repositories inside this one, whose files are not listed.
	inner []string
	// workspaces has the project of each folder that is a root or a member.
	workspaces map[string]*Project
	owners     sync.Map // by folder
}

// Project is a folder with a package.json and a yarn.lock that is no member of another project.
type Project struct {
	Root string
	// IsData means that it is test data, or a template that a package ships.
	IsData  bool
	IsMoved bool
}

// Open lists the repository that a folder is in.
func Open(dir string) (*Repository, error) {
	start, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	top, ignored := findTop(start)
	r := &Repository{Top: top, links: map[string]bool{}, ignored: map[string]bool{}, workspaces: map[string]*Project{}}
	r.start = r.Rel(start)
	r.list(".", ignored)
	if slices.Contains(r.Unread, r.start) {
		return nil, diag.Errorf(model.Source{File: dir}, "make the folder readable", "cannot list the project's files")
	}
	r.findProjects()
	return r, nil
}

// Rel returns the path in the repository of a path on disk.
func (r *Repository) Rel(onDisk string) string {
	absolute, _ := filepath.Abs(onDisk) // Open has shown that there is a working folder
	relative, err := filepath.Rel(r.Top, absolute)
	if err != nil {
		return ".."
	}
	return filepath.ToSlash(relative)
}

// OnDisk is the reverse of Rel.
func (r *Repository) OnDisk(name string) string {
	return filepath.Join(r.Top, filepath.FromSlash(name))
}

// Has reports whether a path is one of Files.
func (r *Repository) Has(name string) bool {
	_, found := slices.BinarySearch(r.Files, name)
	return found
}

// IsLink reports whether one of Files is a symbolic link.
func (r *Repository) IsLink(name string) bool { return r.links[name] }

// IsIgnored reports whether git ignores something that is on disk, or all that is in it.
func (r *Repository) IsIgnored(name string) bool {
	for ; name != "." && !IsAbove(name); name = path.Dir(name) {
		if r.ignored[name] {
			return true
		}
	}
	return false
}

// Exists reports whether something is on disk, even if git ignores it.
func (r *Repository) Exists(name string) bool {
	_, err := os.Lstat(r.OnDisk(name))
	return err == nil
}

// Below returns those of Files that are in a folder, at any depth.
func (r *Repository) Below(folder string) []string {
	if folder == "." {
		return r.Files
	}
	start, _ := slices.BinarySearch(r.Files, folder+"/")
	end, _ := slices.BinarySearch(r.Files, folder+"0") // the character after the slash
	return r.Files[start:end]
}

// IsWithin reports whether a path is a folder or is in it.
func IsWithin(name, folder string) bool {
	return name == folder || folder == "." && !IsAbove(name) || strings.HasPrefix(name, folder+"/")
}

// IsAbove reports whether a clean path leads out of the folder that it is relative to.
func IsAbove(name string) bool {
	return name == ".." || strings.HasPrefix(name, "../") || path.IsAbs(name)
}

// Relative returns the path that leads from a folder to a path.
func Relative(folder, name string) string {
	relative, _ := filepath.Rel(filepath.FromSlash("/"+folder), filepath.FromSlash("/"+name)) // both start at one top
	return filepath.ToSlash(relative)
}

func (r *Repository) findProjects() {
	var roots []string
	for _, file := range r.Files {
		if folder := path.Dir(file); path.Base(file) == "package.json" && r.Exists(path.Join(folder, "yarn.lock")) {
			roots = append(roots, folder)
		}
	}
	// The upper ones come first, since a member's stray yarn.lock makes no project.
	slices.SortFunc(roots, func(a, b string) int { return strings.Compare(path.Join("/", a), path.Join("/", b)) })
	for _, root := range roots {
		if r.workspaces[root] != nil {
			continue
		}
		p := &Project{Root: root, IsData: r.ownerOf(root).Role == Data}
		r.Projects, r.workspaces[root] = append(r.Projects, p), p
		if !p.IsData && len(roots) > 1 {
			r.readMembers(p)
		}
		r.owners.Clear()
	}
}

func (r *Repository) readMembers(p *Project) {
	dir := r.OnDisk(p.Root)
	// A project with faults still has the members that could be read.
	if scanned, _ := workspace.Scan(dir, workspace.GuessDialect(dir), 0); scanned != nil {
		r.addMembers(p, scanned.Workspaces)
	}
}

func (r *Repository) addMembers(p *Project, workspaces []*model.Workspace) {
	for _, w := range workspaces {
		folder := path.Join(p.Root, w.Path)
		if other := r.workspaces[folder]; w.Skipped == "" && (other == nil || !other.IsMoved) {
			r.workspaces[folder] = p
		}
	}
}

// Move marks the project at a root as one that is moved. The paths of its workspaces are relative to that root.
func (r *Repository) Move(root string, workspaces []*model.Workspace) *Project {
	i := slices.IndexFunc(r.Projects, func(p *Project) bool { return p.Root == root })
	if i < 0 {
		i, r.Projects = len(r.Projects), append(r.Projects, &Project{Root: root})
	}
	p := r.Projects[i]
	p.IsMoved, p.IsData, r.workspaces[root] = true, false, p
	r.addMembers(p, workspaces)
	r.Projects = slices.DeleteFunc(r.Projects, func(other *Project) bool { return r.workspaces[other.Root] != other })
	for _, folder := range slices.Clone(r.inner) {
		holds := func(w *model.Workspace) bool { return IsWithin(path.Join(root, w.Path), folder) }
		if slices.ContainsFunc(workspaces, holds) {
			r.inner = slices.DeleteFunc(r.inner, func(other string) bool { return other == folder })
			r.list(folder, nil)
		}
	}
	r.owners.Clear()
	return p
}
