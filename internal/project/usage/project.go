package usage

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/files"
	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/yarn/yarnlock"
	"yarn2bun/pkg/model"
)

// Project is what the finders know of the project as a whole.
type Project struct {
	// Root is the project's folder on disk.
	Root string
	// Files are the paths of all that git does not ignore, in order, relative to Root and with slashes.
	Files []string
	// Pin is the release of Bun that the user named, or "".
	Pin string
	*script.Project
	*script.Repository
	// IsRepository means that git starts hooks in the root: it is the top of its repository, or has none yet.
	IsRepository bool

	// unread are the folders that could not be listed.
	unread []string
}

// Load lists the files of the project in root, and reads the scripts of its workspaces.
func Load(root string, dialect model.Dialect, target release.Target, workspaces []*model.Workspace) (*Project, error) {
	p := &Project{Root: root, Project: &script.Project{Root: ".", IsMoved: true, Dialect: dialect}}
	p.Repository = &script.Repository{Projects: []*script.Project{p.Project}, Target: cmp.Or(target, release.Current)}
	var folders []string
	for _, w := range workspaces {
		manifest := p.readManifest(w.Path)
		member := &script.Workspace{Workspace: w, Scripts: scriptsOf(manifest), IsPrivate: manifest.Get("private").Raw() == "true"}
		p.Workspaces, folders = append(p.Workspaces, member), append(folders, w.Path)
	}
	p.ReadScripts = func(folder string) model.Pairs { return scriptsOf(p.readManifest(folder)) }
	p.MayHoldPackage = p.mayHoldPackage
	isTop, isInRepository := files.Repository(root)
	p.IsRepository = isTop || !isInRepository
	p.readLockfile()

	p.Files, p.unread = files.List(root, folders)
	p.Paths = p.Files
	for _, file := range p.Files {
		if folder := path.Dir(file); path.Base(file) == "yarn.lock" && folder != "." && p.Has(path.Join(folder, "package.json")) {
			p.Projects = append(p.Projects, &script.Project{Root: folder})
		}
	}
	if slices.Contains(p.unread, ".") {
		return nil, diag.Errorf(model.Source{File: root}, "make the folder readable", "cannot list the project's files")
	}
	return p, nil
}

// Translate translates shell text, and takes a call in a folder that is not known for this project's.
func (p *Project) Translate(text string, at script.Place) script.Result {
	at.Project, at.KeepsSetup = ".", true
	return p.Repository.Translate(text, at)
}

// OtherProjectAround returns the folder of the project with a lockfile of its own that a folder belongs to, or "".
func (p *Project) OtherProjectAround(folder string) string {
	if other := p.ProjectAround(folder); other != nil && !other.IsMoved {
		return other.Root
	}
	return ""
}

func (p *Project) mayHoldPackage(folder string) bool {
	entries, err := os.ReadDir(filepath.Join(p.Root, folder))
	isManifest := func(entry os.DirEntry) bool { return entry.Name() == "package.json" }
	return err != nil || slices.ContainsFunc(entries, isManifest) || len(entries) == 0 && p.Has(".gitmodules")
}

func (p *Project) readManifest(folder string) jsontree.Node {
	name := path.Join(folder, "package.json")
	text, _ := textfile.ReadFileLenient(filepath.Join(p.Root, name), name, limit.Manifest) // wsscan reports faults
	return jsontree.Parse(text)
}

func scriptsOf(manifest jsontree.Node) (scripts model.Pairs) {
	for _, member := range manifest.Get("scripts").Members() {
		scripts = slices.DeleteFunc(scripts, func(earlier model.Pair) bool { return earlier.Name == member.Key })
		scripts = append(scripts, model.Pair{Name: member.Key, Value: member.Text()})
	}
	return scripts
}

// readLockfile learns the versions and commands of the locked packages. It reads the file and not the stream, so
// that the findings are the same with and without ylparse, which is also the stage that reports the file's faults.
func (p *Project) readLockfile() {
	lockfile, err := ReadLockfile(p.Root)
	if err != nil {
		return
	}
	p.LockfileFormat, p.Locked = lockfile.Format, map[string][]*model.Entry{}
	for _, entry := range lockfile.Entries {
		record := &model.Entry{Kind: entry.Kind, Name: entry.Name, Version: entry.Version, Manifest: entry.Manifest()}
		p.Locked[entry.Name] = append(p.Locked[entry.Name], record)
	}
}

// ReadLockfile reads the yarn.lock in a folder.
func ReadLockfile(root string) (*yarnlock.Lockfile, error) {
	text, err := textfile.ReadFileLenient(filepath.Join(root, "yarn.lock"), "yarn.lock", limit.Lockfile)
	if err != nil {
		return nil, err
	}
	return yarnlock.Parse(text, "yarn.lock")
}

// Has reports whether the path is one of Files.
func (p *Project) Has(path string) bool {
	_, found := slices.BinarySearch(p.Files, path)
	return found
}

// Open reads a file of the project. It returns nil for one that is absent, binary, huge or a link.
func (p *Project) Open(name string) *File {
	onDisk := filepath.Join(p.Root, name)
	if !p.Has(name) {
		if info, err := os.Lstat(onDisk); err != nil || !info.Mode().IsRegular() || !filepath.IsLocal(name) {
			return nil
		}
	}
	most := int64(files.Huge)
	if path.Base(name) == "package.json" {
		most = limit.Manifest
	}
	text, ok := files.Read(onDisk, most)
	if !ok {
		return nil
	}
	return &File{Project: p, Path: name, Text: text}
}
