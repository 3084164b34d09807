// Package installed finds packages' manifests in what Yarn left on this machine.
//
// A name and a version do not identify a package, since another registry or a fork may have both too.
// So a copy counts only if something ties it to the lockfile's entry: its hash, its commit, or Yarn's
// own note of where it came from.
package installed

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Store is the copies that the project's own Yarn keeps: its caches, its offline mirror and node_modules.
// Each is read when first needed. It is safe for concurrent use.
type Store struct {
	copies
}

// copies are those of one dialect.
type copies interface {
	find(*graph.Entry) *manifest.Package
	archives(*graph.Entry) []string
}

// New returns the store of a project whose workspaces are in dirs, the root first.
func New(folders config.Folders, dirs []string) *Store {
	if len(dirs) == 0 {
		dirs = []string{"."}
	}
	if folders.Dialect == model.Berry {
		return &Store{newBerry(folders, dirs[0])}
	}
	return &Store{newV1(folders, dirs)}
}

// Find returns the manifest of an entry's package, or nil. It has hashes only if it comes from a tarball.
func (s *Store) Find(e *graph.Entry) *manifest.Package { return s.find(e) }

// describes reports whether a manifest has the name and the version that an entry expects.
func describes(m *manifest.Package, e *graph.Entry) bool {
	if m == nil || e.Kind == model.KindRegistry && m.Name != e.Name {
		return false
	}
	return m.Version == "" || specifier.SameRelease(m.Version, e.Version)
}

// readFolder returns nil for a folder without a valid package.json.
func readFolder(dir string) *manifest.Package {
	m, err := manifest.ReadFolder(dir)
	if err != nil {
		return nil
	}
	return m
}

// readTarball returns nil for a file that is absent or damaged.
func readTarball(file string) *manifest.Package {
	m, err := archive.ReadTarballFile(file)
	if err != nil {
		return nil
	}
	return m
}

// isInside reports whether path is below dir.
func isInside(path, dir string) bool {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return false
	}
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

// A listing is the entries of some folders, sorted by name.
type listing []file

type file struct{ name, dir string }

func list(dirs []string) (files listing) {
	for _, dir := range dirs {
		entries, _ := os.ReadDir(dir) // a cache that is absent is empty
		for _, e := range entries {
			files = append(files, file{e.Name(), dir})
		}
	}
	slices.SortStableFunc(files, func(a, b file) int { return strings.Compare(a.name, b.name) })
	return files
}

// withPrefix returns the paths of the files whose name starts with prefix.
func (files listing) withPrefix(prefix string) (paths []string) {
	i, _ := slices.BinarySearchFunc(files, prefix, func(f file, prefix string) int { return strings.Compare(f.name, prefix) })
	for ; i < len(files) && strings.HasPrefix(files[i].name, prefix); i++ {
		paths = append(paths, filepath.Join(files[i].dir, files[i].name))
	}
	return paths
}
