package undeclared

import (
	"os"
	"path"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// Why the needs of a project cannot be compared.
const (
	usesPlugAndPlay = "Yarn installed it with Plug'n'Play, which allows no undeclared import"
	usesStore       = "Yarn installed it with the pnpm linker, which allows no undeclared import"
	notInstalled    = "there is no node_modules that Yarn installed"
)

// yarnsMarks returns the files that Yarn v1 and Berry write when they have filled node_modules.
func yarnsMarks() []string {
	return []string{"node_modules/.yarn-integrity", "node_modules/.yarn-state.yml"}
}

// whyNotInstalled returns "" if Yarn made the node_modules in root.
func whyNotInstalled(root string) string {
	has := func(name string) bool { return exists(filepath.Join(root, name)) }
	switch {
	case slices.ContainsFunc(yarnsMarks(), has):
		return ""
	case has("node_modules/.store"):
		return usesStore
	case has(".pnp.cjs"), has(".pnp.js"):
		return usesPlugAndPlay
	}
	return notInstalled
}

func exists(file string) bool {
	_, err := os.Lstat(file)
	return err == nil
}

// modules reads the node_modules folders that Yarn made. Its paths are relative to the root, and have slashes.
type modules struct {
	root      string
	manifests map[string]*manifest.Package // nil for a folder without one
	ownTypes  map[string]bool
}

func newModules(root string) *modules {
	return &modules{root: root, manifests: map[string]*manifest.Package{}, ownTypes: map[string]bool{}}
}

func (m *modules) path(name string) string { return filepath.Join(m.root, name) }

func (m *modules) read(name string) string {
	text, _ := textfile.ReadFileLenient(m.path(name), name, limit.Manifest)
	return text
}

func (m *modules) manifest(folder string) *manifest.Package {
	found, isKnown := m.manifests[folder]
	if !isKnown && folder != "" {
		var err error
		if found, err = manifest.ReadFolder(m.path(folder)); err != nil {
			found = nil
		}
		m.manifests[folder] = found
	}
	return found
}

func (m *modules) hasLockfile(folder string) bool {
	lockfiles := []string{"yarn.lock", "package-lock.json", "pnpm-lock.yaml", "bun.lock"}
	return slices.ContainsFunc(lockfiles, func(name string) bool { return exists(m.path(folder + "/" + name)) })
}

// nearest returns the path of a name in the first node_modules that has it, from folder up to the root, or "".
func (m *modules) nearest(folder, name string) string {
	for ; ; folder = path.Dir(folder) {
		if found := path.Join(folder, "node_modules", name); exists(m.path(found)) {
			return found
		}
		if folder == "." || path.Base(folder) == ".." {
			return ""
		}
	}
}

// find returns the package that code in a folder gets under a name.
func (m *modules) find(folder, name string) (Package, bool) { return m.at(m.nearest(folder, name)) }

// at returns the package in dir. A link to a workspace or a folder is none.
func (m *modules) at(dir string) (Package, bool) {
	if m.manifest(dir) == nil {
		return Package{}, false
	}
	if _, err := os.Readlink(m.path(dir)); err == nil {
		return Package{}, false
	}
	return packageOf(m.manifest(dir)), true
}

// mayBeBuns reports whether Bun may have replaced the package that code in a folder gets under a name.
// Bun installs over Yarn's node_modules and leaves Yarn's marks in it, so only the times can tell.
func (m *modules) mayBeBuns(folder, name string) bool {
	dir, err := os.Lstat(m.path(m.nearest(folder, name)))
	if err != nil || !exists(m.path("bun.lock")) {
		return false
	}
	return !slices.ContainsFunc(yarnsMarks(), func(file string) bool {
		mark, err := os.Stat(m.path(file))
		return err == nil && !dir.ModTime().After(mark.ModTime())
	})
}

// packageFor returns the name of the package that meets an import or a need for types, or "".
func (m *modules) packageFor(n *model.Need, folder string) string {
	switch {
	case n.Kind == model.NeedImport, n.Kind == model.NeedTypes && specifier.Scope(n.Name) == "@types":
		return n.Name
	case n.Kind == model.NeedTypes:
		types := specifier.TypesPackage(n.Name)
		if m.nearest(folder, types) == "" || !m.hasOwnTypes(m.nearest(folder, n.Name)) {
			return types
		}
	}
	return ""
}

// hasOwnTypes reports whether TypeScript finds types in the package in dir, and so looks no further.
func (m *modules) hasOwnTypes(dir string) bool {
	if dir == "" {
		return false
	}
	has, isKnown := m.ownTypes[dir]
	if !isKnown {
		has = exists(m.path(dir+"/index.d.ts")) || doc.ParseJSON(m.read(dir+"/package.json")).First("types|typings") != nil
		m.ownTypes[dir] = has
	}
	return has
}
