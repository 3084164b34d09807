// Package workspace finds a project's root, its members and its settings, as Yarn does.
//
// FindRoot goes up from a folder to the project. Scan reads the root's package.json, expands its
// "workspaces" by the rules of the Yarn that wrote the lockfile, and reads each member's package.json.
package workspace

import (
	"errors"
	"os"
	"path"
	"path/filepath"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Project is the root and the members on disk.
type Project struct {
	// Workspaces has the root first. It also has the folders that the globs come near
	// and Yarn does not count, marked as skipped, since Bun may count them.
	Workspaces []*model.Workspace
	Warnings   diag.Warnings

	dir       string
	dialect   model.Dialect
	manifests map[string]*manifest.Project // by path; empty for a folder without a valid one
	faults    diag.Errors
}

// The reasons for which Yarn does not count a folder as a member.
const (
	noName    = "no name"
	noVersion = "no version"
	excluded  = "excluded"
)

// Scan reads the project in dir. format is that of a Berry lockfile, or 0 if it is not known.
func Scan(dir string, dialect model.Dialect, format int) (*Project, error) {
	p := &Project{dir: dir, dialect: dialect, manifests: map[string]*manifest.Project{}}
	root, err := p.read(".")
	if errors.Is(err, textfile.ErrAbsent) {
		at := model.Source{File: filepath.Join(dir, "package.json")}
		return nil, diag.Errorf(at, "restore it, or name the project's folder; the filters take it as --root", "%v", err)
	}
	if err != nil {
		return p, err
	}
	p.Workspaces = append(p.Workspaces, root)
	if dialect == model.Berry {
		p.addBerryMembers(format)
	} else {
		p.addV1Members(root)
	}
	p.addExcluded(root)
	p.checkMembers()
	return p, p.faults.Err()
}

func (p *Project) addV1Members(root *model.Workspace) {
	for _, dir := range v1Folders(p.dir, root.Globs) {
		switch w := p.addMember(dir); {
		case w == nil:
		case w.Name == "":
			w.Skipped = noName
		case w.Version == "":
			w.Skipped = noVersion
		}
	}
}

// addBerryMembers also follows the workspaces of each member, which Yarn v1 does not.
func (p *Project) addBerryMembers(format int) {
	for i := 0; i < len(p.Workspaces); i++ { // the list grows
		parent := p.Workspaces[i]
		for _, dir := range berryFolders(filepath.Join(p.dir, parent.Path), parent.Globs, format) {
			p.addMember(path.Join(parent.Path, dir))
		}
	}
}

// addMember returns nil if the folder is known already, or has no valid package.json.
func (p *Project) addMember(dir string) *model.Workspace {
	if _, known := p.manifests[dir]; known {
		return nil
	}
	w, err := p.read(dir)
	if err != nil {
		if !errors.Is(err, textfile.ErrAbsent) {
			p.faults = append(p.faults, diag.List(err)...)
		}
		return nil
	}
	p.Workspaces = append(p.Workspaces, w)
	return w
}

// addExcluded adds the other folders that Bun might find with the root's globs.
// Yarn never reads their package.json, so it may be anything, such as a template.
func (p *Project) addExcluded(root *model.Workspace) {
	if p.dialect != model.Berry {
		return // Yarn v1 has the widest reading of all
	}
	for _, dir := range v1Folders(p.dir, root.Globs) {
		if _, known := p.manifests[dir]; known {
			continue
		}
		if w, err := p.read(dir); !errors.Is(err, textfile.ErrAbsent) {
			w.Skipped = excluded
			p.Workspaces = append(p.Workspaces, w)
		}
	}
}

// read returns the workspace in a folder. If its package.json is absent or invalid, that is
// the error, and the workspace has only its place.
func (p *Project) read(dir string) (*model.Workspace, error) {
	file := path.Join(dir, "package.json")
	w := &model.Workspace{ID: "workspace:" + dir, Path: dir, Source: model.Source{File: file}}
	m, err := manifest.ReadProject(filepath.Join(p.dir, file), file)
	if err != nil {
		p.manifests[dir] = new(manifest.Project)
		return w, err
	}
	p.manifests[dir] = m
	w.Name, w.Version, w.Manifest = m.Name, m.Version, m.Manifest
	w.Globs, w.TrustedDependencies = m.Globs, m.TrustedDependencies
	w.Lines, w.Comments, w.Repeats = m.Lines, m.Comments, m.Repeats
	w.HasLifecycleScript = m.HasLifecycleScript
	return w, nil
}

// checkMembers finds names that Bun cannot use, and lockfiles that the conversion does not read.
func (p *Project) checkMembers() {
	byName := map[string]*model.Workspace{}
	for _, w := range p.Workspaces {
		if w.Path == "." || w.Skipped != "" {
			continue
		}
		if fault := nameFault(w, byName[w.Name]); fault != nil {
			p.faults = append(p.faults, fault)
		}
		byName[w.Name] = w
		stray := path.Join(w.Path, "yarn.lock")
		if _, err := os.Lstat(filepath.Join(p.dir, stray)); err == nil {
			p.Warnings.Addf(diag.StrayLockfile, model.Source{File: stray}, strayLockfile)
		}
	}
}

const strayLockfile = "a lockfile inside a workspace is not converted; only the root's counts. " +
	"Delete it, or convert it apart"

// nameFault returns what is wrong with a member's name, or nil. namesake is an earlier member with that name, or nil.
func nameFault(w, namesake *model.Workspace) *diag.Error {
	switch {
	case w.Name == "":
		return nil
	case namesake != nil:
		const remedy = "give each workspace a name of its own"
		return diag.Errorf(w.Source, remedy, "the name %q is also that of %s", w.Name, namesake.File)
	case !specifier.ValidName(w.Name):
		return diag.Errorf(w.Source, "correct the name", "%q is not a valid package name", w.Name)
	}
	return nil
}
