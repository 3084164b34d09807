// Package installed finds packages' manifests in what Yarn left on this machine.
package installed

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Store is Yarn's caches, its offline mirror and node_modules. Each is listed when first needed.
// It is safe for concurrent use.
type Store struct {
	mirror   string
	v1, zips func() []file
	modules  func() map[string][]string // folders by the name that they are installed under
}

// A file is an entry of a cache's folder.
type file struct{ name, dir string }

// New returns the store of a project whose workspaces are in dirs.
func New(folders config.Folders, dirs []string) *Store {
	var v1 []string
	for _, dir := range folders.V1Caches {
		v1 = append(v1, filepath.Join(dir, "v6"))
	}
	return &Store{
		mirror:  folders.Mirror,
		v1:      sync.OnceValue(func() []file { return list(v1) }),
		zips:    sync.OnceValue(func() []file { return list(folders.BerryCaches) }),
		modules: sync.OnceValue(func() map[string][]string { return listModules(dirs) }),
	}
}

func list(dirs []string) (files []file) {
	for _, dir := range dirs {
		entries, _ := os.ReadDir(dir)
		for _, e := range entries {
			files = append(files, file{e.Name(), dir})
		}
	}
	slices.SortStableFunc(files, func(a, b file) int { return strings.Compare(a.name, b.name) })
	return files
}

// withPrefix returns the paths of the sorted files whose name starts with prefix.
func withPrefix(files []file, prefix string) (paths []string) {
	i, _ := slices.BinarySearchFunc(files, prefix, func(f file, prefix string) int { return strings.Compare(f.name, prefix) })
	for ; i < len(files) && strings.HasPrefix(files[i].name, prefix); i++ {
		paths = append(paths, filepath.Join(files[i].dir, files[i].name))
	}
	return paths
}

// Find returns the manifest of an entry's package, or nil. It has hashes only if it comes from a tarball.
func (s *Store) Find(e *model.Entry) *manifest.Package {
	names := []string{e.Name}
	for _, pattern := range e.Patterns {
		if name, _, _ := specifier.Split(pattern); !slices.Contains(names, name) && specifier.ValidName(name) {
			names = append(names, name)
		}
	}
	fits := func(m *manifest.Package, err error) bool {
		if err != nil || integrity.Contradicts(e.Integrity, m.Hashes) || e.Kind == model.KindRegistry && m.Name != e.Name {
			return false
		}
		return m.Version == "" || specifier.SameRelease(m.Version, e.Version)
	}
	for _, find := range []func(*model.Entry, string) []candidate{s.inV1Cache, s.inMirror, s.inZips, s.inModules} {
		for _, name := range names {
			for _, read := range find(e, name) {
				if m, err := read(); fits(m, err) {
					return m
				}
			}
		}
	}
	return nil
}

// A candidate reads a manifest that may be the one.
type candidate func() (*manifest.Package, error)

func inFolder(dir string) candidate {
	return func() (*manifest.Package, error) { return manifest.ReadFolder(dir) }
}

func inTarball(file string) candidate {
	return func() (*manifest.Package, error) { return archive.ReadTarballFile(file) }
}

func (s *Store) inV1Cache(e *model.Entry, name string) (found []candidate) {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r != '@' && (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	dirs := withPrefix(s.v1(), "npm-"+strings.Join(words, "-")+"-"+e.Version+"-"+e.Commit)
	for _, dir := range dirs {
		dir = filepath.Join(dir, "node_modules", name)
		// Hashing the tarball is slow, and needed only to learn its hash or to choose between several.
		if e.Kind == model.KindGit || e.Kind == model.KindRegistry && e.Integrity != "" && len(dirs) == 1 {
			found = append(found, inFolder(dir))
		} else {
			found = append(found, inTarball(filepath.Join(dir, ".yarn-tarball.tgz")))
		}
	}
	return found
}

func (s *Store) inMirror(e *model.Entry, name string) []candidate {
	file := strings.Replace(name, "/", "-", 1) + "-" + e.Version + ".tgz"
	switch e.Kind {
	case model.KindTarball:
		file = path.Base(e.Resolved)
	case model.KindGit:
		file = path.Base(e.Resolved) + "-" + e.Commit
	case model.KindGitHub:
		file = e.Commit
	}
	if s.mirror == "" {
		return nil
	}
	return []candidate{inTarball(filepath.Join(s.mirror, file))}
}

func (s *Store) inZips(e *model.Entry, name string) (found []candidate) {
	prefix := strings.Replace(name, "/", "-", 1) + "-"
	if e.Kind == model.KindRegistry {
		prefix += "npm-" + e.Version + "-"
	}
	for _, file := range withPrefix(s.zips(), prefix) {
		if e.Kind == model.KindRegistry || !strings.HasPrefix(filepath.Base(file), prefix+"npm-") {
			found = append(found, func() (*manifest.Package, error) { return archive.ReadZip(file, name) })
		}
	}
	return found
}

func (s *Store) inModules(_ *model.Entry, name string) (found []candidate) {
	for _, dir := range s.modules()[name] {
		found = append(found, inFolder(dir))
	}
	return found
}
