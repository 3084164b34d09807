package installed

import (
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// v1 is the copies of Yarn v1.
type v1 struct {
	root, mirror string
	cache        func() listing
	// modules has the folders in node_modules, and sources the addresses from which Yarn filled them.
	// Both are by the name that a package is installed under.
	modules func() map[string][]string
	sources func() map[string][]string
}

func newV1(folders config.Folders, dirs []string) *v1 {
	var caches []string
	for _, dir := range folders.Caches {
		caches = append(caches, filepath.Join(dir, "v6"))
	}
	return &v1{
		root:    dirs[0],
		mirror:  folders.Mirror,
		cache:   sync.OnceValue(func() listing { return list(caches) }),
		modules: sync.OnceValue(func() map[string][]string { return listModules(dirs) }),
		sources: sync.OnceValue(func() map[string][]string { return readSources(dirs[0]) }),
	}
}

func (s *v1) find(e *graph.Entry) *manifest.Package {
	for _, look := range []func(*graph.Entry, string) *manifest.Package{s.inCache, s.inMirror, s.inModules} {
		for _, name := range installedNames(e) {
			if m := look(e, name); m != nil {
				return m
			}
		}
	}
	return nil
}

// installedNames returns a package's name and its aliases.
func installedNames(e *graph.Entry) []string {
	names := []string{e.Name}
	for _, pattern := range e.Patterns {
		if name, _, _ := specifier.Split(pattern); !slices.Contains(names, name) && specifier.ValidName(name) {
			names = append(names, name)
		}
	}
	return names
}

// slug returns a name as it stands in the cache's folders. Yarn drops capital letters like punctuation.
func slug(name string) string {
	isDropped := func(r rune) bool { return r != '@' && (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	return strings.Join(strings.FieldsFunc(name, isDropped), "-")
}

// cachedTarball is the file in which Yarn keeps a package's archive, beside its content.
const cachedTarball = ".yarn-tarball.tgz"

// cacheFolders returns the packages of the cache that have the entry's version and commit.
func (s *v1) cacheFolders(e *graph.Entry, name string) (dirs []string) {
	for _, dir := range s.cache().withPrefix("npm-" + slug(name) + "-" + e.Version + "-" + e.Commit) {
		dirs = append(dirs, filepath.Join(dir, "node_modules", name))
	}
	return dirs
}

func (s *v1) inCache(e *graph.Entry, name string) *manifest.Package {
	for _, dir := range s.cacheFolders(e, name) {
		if m := inCacheFolder(e, dir); describes(m, e) {
			return m
		}
	}
	return nil
}

// inCacheFolder reads one package of the cache, if it is the entry's.
func inCacheFolder(e *graph.Entry, dir string) *manifest.Package {
	if e.Commit != "" { // which is in the folder's name
		return readFolder(dir)
	}
	address, hashes := readCacheNote(dir)
	if e.Kind == model.KindRegistry && hasHash(hashes, e.Integrity) {
		return readFolder(dir) // Yarn has checked the hash, and doing so again is slow
	}
	m := readTarball(filepath.Join(dir, cachedTarball))
	if m == nil || integrity.Contradicts(e.Integrity, m.Hashes) {
		return nil
	}
	if hasHash(m.Hashes, e.Integrity) || e.Resolved != "" && address == e.Resolved {
		return m
	}
	return nil
}

func hasHash(list, hash string) bool { return slices.Contains(strings.Fields(list), hash) }

// readCacheNote returns the address from which Yarn fetched a package of its cache, and the hashes that it checked.
func readCacheNote(dir string) (address, hashes string) {
	readMember(filepath.Join(dir, ".yarn-metadata.json"), "remote", func(key, value string) {
		switch key {
		case "reference":
			address = value
		case "integrity":
			hashes += " " + value
		case "hash":
			hashes += " " + integrity.FromHex(value)
		}
	})
	return address, hashes
}

func (s *v1) inMirror(e *graph.Entry, name string) *manifest.Package {
	if s.mirror == "" {
		return nil
	}
	m := readTarball(filepath.Join(s.mirror, nameInMirror(e, name)))
	if !describes(m, e) || integrity.Contradicts(e.Integrity, m.Hashes) {
		return nil
	}
	// Without a hash, the file's name is all there is, and a mirror outside the project may serve others too.
	isOwnFile := e.Resolved == "" || isInside(s.mirror, s.root)
	if e.Commit != "" || hasHash(m.Hashes, e.Integrity) || isOwnFile {
		return m
	}
	return nil
}

func nameInMirror(e *graph.Entry, name string) string {
	switch e.Kind {
	case model.KindTarball:
		return path.Base(e.Resolved)
	case model.KindGit:
		return path.Base(e.Resolved) + "-" + e.Commit
	case model.KindGitHub:
		return e.Commit
	}
	if address, _, _ := strings.Cut(e.Resolved, "?"); address != "" && !strings.Contains(address, "/-/") {
		return path.Base(address) // of a registry with a layout of its own
	}
	return strings.Replace(name, "/", "-", 1) + "-" + e.Version + ".tgz"
}

func (s *v1) inModules(e *graph.Entry, name string) *manifest.Package {
	if !isOnlySource(e, s.sources()[name]) {
		return nil
	}
	for _, dir := range s.modules()[name] {
		if m := readFolder(dir); describes(m, e) {
			return m
		}
	}
	return nil
}

// isOnlySource reports whether Yarn installed the entry, and nothing else under that name which may have its version.
func isOnlySource(e *graph.Entry, sources []string) bool {
	wasInstalled := false
	for _, source := range sources {
		address, fragment, _ := strings.Cut(source, "#")
		hash := integrity.FromHex(fragment)
		isSameCommit := e.Commit != "" && strings.Contains(source, e.Commit)
		isSameAddress := e.Commit == "" && address == e.Resolved && !integrity.Contradicts(e.Integrity, hash)
		if isSameCommit || isSameAddress {
			wasInstalled = true
		} else if other, ok := specifier.ParseTarballURL(address); !ok || specifier.SameRelease(other.Version, e.Version) {
			return false
		}
	}
	return wasInstalled
}

// readSources returns the lockfile's addresses by name, as they were when Yarn last installed the project.
func readSources(root string) map[string][]string {
	sources := map[string][]string{}
	readMember(filepath.Join(root, "node_modules", ".yarn-integrity"), "lockfileEntries", func(pattern, address string) {
		name, _, _ := specifier.Split(pattern)
		sources[name] = append(sources[name], address)
	})
	return sources
}

// readMember passes on the strings of one object in a JSON file. It passes on nothing of a file that cannot be read.
func readMember(file, member string, each func(key, value string)) {
	text, err := textfile.ReadFile(file, file, limit.Lockfile)
	if err != nil {
		return
	}
	l := jsonio.NewLexer(text)
	l.Object(func(name string) {
		if name != member {
			l.SkipRecursive()
			return
		}
		l.Object(func(key string) {
			if l.IsText() {
				each(key, secret.Hide(l.Text()))
			} else {
				l.SkipRecursive()
			}
		})
	})
}
