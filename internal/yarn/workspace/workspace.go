// Package workspace finds a project's members and its settings, as Yarn does.
package workspace

import (
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Project is the root and the members on disk.
type Project struct {
	// Workspaces has the root first.
	Workspaces []*model.Workspace
	Warnings   diag.Warnings

	dir       string
	dialect   model.Dialect
	manifests map[string]*manifest.Project // by path
	faults    diag.Errors
}

// Scan reads the project in dir.
func Scan(dir string, dialect model.Dialect) (*Project, error) {
	p := &Project{dir: dir, dialect: dialect, manifests: map[string]*manifest.Project{}}
	root := p.read(".")
	if root == nil && len(p.faults) == 0 {
		return nil, diag.Errorf(model.Source{File: filepath.Join(dir, "package.json")}, "name the project's folder with --root", "%v", textfile.ErrAbsent)
	}
	// Only Berry follows the workspaces of a member.
	for i := 0; i < len(p.Workspaces) && (i == 0 || dialect == model.Berry); i++ {
		if parent := p.Workspaces[i]; parent.Skipped == "" {
			p.addMembers(parent)
		}
	}
	p.checkMembers()
	return p, p.faults.Err()
}

// read adds the workspace at a path, and returns nil if there is none or it is known.
func (p *Project) read(dir string) *model.Workspace {
	if _, known := p.manifests[dir]; known {
		return nil
	}
	file := path.Join(dir, "package.json")
	m, err := manifest.ReadProject(filepath.Join(p.dir, file), file)
	if p.manifests[dir] = m; err != nil {
		if !errors.Is(err, textfile.ErrAbsent) {
			p.faults = append(p.faults, diag.List(err)...)
		}
		return nil
	}
	w := &model.Workspace{
		ID: "workspace:" + dir, Path: dir, Name: m.Name, Version: m.Version, Manifest: m.Manifest,
		TrustedDependencies: m.TrustedDependencies, Globs: m.Globs, Lines: m.Lines, Source: model.Source{File: file},
		Comments: m.Comments, Repeats: m.Repeats, HasLifecycleScript: m.HasLifecycleScript,
	}
	p.Workspaces = append(p.Workspaces, w)
	return w
}

func (p *Project) addMembers(parent *model.Workspace) {
	var patterns []glob.Pattern
	for _, text := range parent.Globs {
		patterns = append(patterns, glob.Parse(text))
	}
	for _, pattern := range patterns {
		if pattern.Negated {
			continue
		}
		for _, dir := range pattern.Expand(filepath.Join(p.dir, parent.Path)) {
			w := p.read(path.Join(parent.Path, dir))
			switch {
			case w == nil:
			case p.dialect == model.Berry:
				if slices.ContainsFunc(patterns, func(other glob.Pattern) bool { return other.Negated && other.Matches(dir) }) {
					w.Skipped = "excluded"
				}
			case w.Name == "":
				w.Skipped = "no name"
			case w.Version == "":
				w.Skipped = "no version"
			}
		}
	}
}

func (p *Project) checkMembers() {
	byName := map[string]*model.Workspace{}
	for _, w := range p.Workspaces {
		if w.Path == "." || w.Skipped != "" {
			continue
		}
		if first := byName[w.Name]; first != nil && w.Name != "" {
			p.faults = append(p.faults, diag.Errorf(w.Source, "give each workspace a name of its own", "the name %q is also that of %s", w.Name, first.File))
		} else if w.Name != "" && !specifier.ValidName(w.Name) {
			p.faults = append(p.faults, diag.Errorf(w.Source, "correct the name", "%q is not a valid package name", w.Name))
		}
		byName[w.Name] = w
		stray := path.Join(w.Path, "yarn.lock")
		if _, err := os.Lstat(filepath.Join(p.dir, stray)); err == nil {
			p.Warnings.Addf(diag.StrayLockfile, model.Source{File: stray}, "a lockfile inside a workspace is not converted; only the root's counts")
		}
	}
}
