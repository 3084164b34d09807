package repo

import (
	"encoding/json"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
)

// Role says what the move may do with a file.
type Role int

// The roles.
const (
	// Outside is above or beside the projects that are moved. It changes only where it acts on one of them.
	Outside Role = iota
	// Own is in a project that is moved.
	Own
	// Other is in a project that is not moved, whatever its package manager. It stays as it is.
	Other
	// Data is test data, or a template that a package ships to its users. It stays as it is.
	Data
)

// Owner says whose a path is.
type Owner struct {
	Role Role
	// Project is the nearest Yarn project at or above the path. It is nil if there is none, or if a project of
	// another package manager is nearer.
	Project *Project
	// Workspace is the folder of the nearest of that project's workspaces.
	Workspace string
	// Package is the nearest folder that has a package.json, or "".
	Package string
}

// Owner returns the owner of a file.
func (r *Repository) Owner(file string) Owner { return r.ownerOf(path.Dir(file)) }

// OwnerOfFolder returns the owner of the files in a folder.
func (r *Repository) OwnerOfFolder(folder string) Owner { return r.ownerOf(folder) }

func (r *Repository) ownerOf(folder string) Owner {
	if IsAbove(folder) {
		return Owner{}
	}
	if known, ok := r.owners.Load(folder); ok {
		return known.(Owner)
	}
	var owner Owner
	if folder != "." {
		owner = r.ownerOf(path.Dir(folder))
	}
	hasManifest := r.Has(path.Join(folder, "package.json"))
	switch p := r.workspaces[folder]; {
	case p != nil:
		owner = Owner{Role: r.roleOf(p), Project: p, Workspace: folder, Package: folder}
	case owner.Role == Data:
	case !IsWithin(r.start, folder) && r.isData(folder, hasManifest, owner):
		owner.Role = Data
	case hasManifest && r.hasOtherLockfile(folder):
		owner = Owner{Role: r.roleOf(&Project{Root: folder})}
	}
	if hasManifest {
		owner.Package = folder
	}
	r.owners.Store(folder, owner)
	return owner
}

func (r *Repository) roleOf(p *Project) Role {
	switch {
	case p.IsMoved:
		return Own
	case p.IsData:
		return Data
	case slices.ContainsFunc(r.Projects, func(inner *Project) bool { return inner.IsMoved && IsWithin(inner.Root, p.Root) }):
		return Outside
	}
	return Other
}

func (r *Repository) hasOtherLockfile(folder string) bool {
	lockfiles := []string{"package-lock.json", "npm-shrinkwrap.json", "pnpm-lock.yaml", "bun.lock", "bun.lockb"}
	return slices.ContainsFunc(lockfiles, func(name string) bool { return r.Has(path.Join(folder, name)) })
}

// isData reports whether a folder that is no workspace starts test data or a template. above is its parent's owner.
func (r *Repository) isData(folder string, hasManifest bool, above Owner) bool {
	words := strings.FieldsFunc(strings.ToLower(path.Base(folder)), func(c rune) bool { return strings.ContainsRune("_-. ", c) })
	name := strings.Join(words, "")
	has := func(wanted ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
	}
	switch {
	case has("fixtures", "fixture", "testfixtures", "cassettes") || name == "testdata" || name == "snapshots":
		return true
	case hasManifest && isBelowTests(folder, above.Package):
		return true
	case has("template", "templates", "skeleton", "boilerplate", "scaffold", "scaffolds", "blueprints", "schematics"),
		name == "files" && strings.Contains("/"+folder, "/generators/"):
		return r.isTemplate(folder, above)
	}
	return hasManifest && above.Package != "" && r.manifestIn(above.Package).ships(Relative(above.Package, folder))
}

// isBelowTests reports whether a folder of tests is between a package and a folder in it, as in test/projects/one.
func isBelowTests(folder, packageFolder string) bool {
	for folder = path.Dir(folder); folder != packageFolder && folder != "."; folder = path.Dir(folder) {
		if slices.Contains([]string{"test", "tests", "spec", "specs", "mocks"}, strings.Trim(path.Base(folder), "_")) {
			return true
		}
	}
	return false
}

// isTemplate tells a project that is handed to users from the templates of CI, of Helm or of a web application.
func (r *Repository) isTemplate(folder string, above Owner) bool {
	isOfCI := func(name string) bool {
		return name != "." && name[0] == '.' || name == "ci" || strings.Contains(name, "pipelines")
	}
	if slices.ContainsFunc(strings.Split(path.Dir(folder), "/"), isOfCI) || r.Has(path.Join(folder, "../Chart.yaml")) {
		return false
	}
	isManifest := func(file string) bool { return strings.Contains(path.Base(file), "package.json") }
	if slices.ContainsFunc(r.Below(folder), isManifest) || strings.Contains("/"+folder, "/generators/") {
		return true
	}
	if above.Package == "" {
		return false
	}
	m := r.manifestIn(above.Package)
	isPublished := m.Name != "" && !m.Private && len(m.Files) == 0
	return isPublished || len(m.Bin) > 0 || m.ships(Relative(above.Package, folder))
}

// A manifest has the fields of a package.json that say what the package ships.
type manifest struct {
	Name    string
	Private bool
	Files   []string
	Bin     json.RawMessage
}

func (r *Repository) manifestIn(folder string) (m manifest) {
	text, _ := r.Read(path.Join(folder, "package.json"))
	_ = json.Unmarshal([]byte(text), &m) // what cannot be read ships nothing
	return m
}

// ships reports whether "files" names a folder of the package, or one above it.
func (m manifest) ships(folder string) bool {
	return slices.ContainsFunc(m.Files, func(pattern string) bool {
		pattern = strings.TrimPrefix(path.Clean("/"+strings.TrimRight(pattern, "/*")), "/")
		return pattern != "" && (glob.MatchesPlain(pattern, folder) || IsWithin(folder, pattern))
	})
}
