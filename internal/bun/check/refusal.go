package check

import (
	"fmt"
	"slices"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// Cause says why Bun refuses a file. Those of a file that it cannot even load are bunlock's Problems.
type Cause string

// The causes.
const (
	NoKey        Cause = "no-key"
	UnusedEntry  Cause = "unused-entry"
	Workspaces   Cause = "workspaces"
	Manifest     Cause = "manifest"
	Dependencies Cause = "dependencies"
	OutOfRange   Cause = "out-of-range"
	Overrides    Cause = "overrides"
	Catalogs     Cause = "catalogs"
	Extensions   Cause = "package-extensions"
	PatchFile    Cause = "patch-file"
	Link         Cause = "link"
)

// Project is what Bun finds on disk, before any edit that it still needs.
type Project struct {
	// Dir is the root's folder.
	Dir string
	// Workspaces has the root first, then the members that Yarn has.
	Workspaces []*model.Workspace
	Settings   *model.Settings
	// Edits are those that have not been made yet.
	Edits []*model.Edit
}

// Loader returns how the target reads a bun.lock in the project. A registry that only Yarn's files name does not count.
func (p Project) Loader(target release.Target) bunlock.Loader {
	loader := bunlock.Loader{Target: target, Registry: p.Settings.Registry, Scopes: p.Settings.Scopes}
	for _, unknown := range p.Settings.UnknownToBun {
		switch {
		case unknown.OnlyLogin:
		case unknown.Scope == "":
			loader.Registry = ""
		default:
			isUnknown := func(scope model.Pair) bool { return scope.Name == unknown.Scope }
			loader.Scopes = slices.DeleteFunc(slices.Clone(loader.Scopes), isUnknown)
		}
	}
	return loader
}

// needsEdit reports whether a value of a file has yet to be changed.
func (p Project) needsEdit(file string, path ...string) bool {
	return slices.ContainsFunc(p.Edits, func(e *model.Edit) bool { return e.File == file && slices.Equal(e.Path, path) })
}

// A frozenInstall predicts what `bun install --frozen-lockfile` makes of a bun.lock. Yarn's versions play no part in it.
//
// Bun loads the file and compares it with each package.json. It resolves again what differs, and gives up if that
// changes the installed packages. Bun 1.4 and later also give up on some differences that would change nothing.
// The files in testdata/frozen hold the experiments that these rules come from.
type frozenInstall struct {
	Project
	lock   *bunlock.Lockfile
	target release.Target

	// overrides and catalogs are those of package.json, as the target reads them.
	overrides []model.Rule
	catalogs  []model.Catalog
	// members are the project's, by name.
	members map[string]*model.Workspace
	// copies are the registry packages of bun.lock, by name.
	copies map[string][]*bunlock.Package
	// installed has each place of bun.lock that the file's own workspaces reach.
	installed []site

	refusals []Difference
}

// findRefusals returns each reason for which the target would refuse to install the file frozen.
func findRefusals(project Project, lock *bunlock.Lockfile, target release.Target) []Difference {
	f := &frozenInstall{
		Project: project, lock: lock, target: target,
		overrides: target.ReadOverrides(project.Settings, &project.Workspaces[0].Manifest),
		members:   map[string]*model.Workspace{},
		copies:    map[string][]*bunlock.Package{},
		installed: reach(workspaceSites(lock)),
	}
	if project.Settings.WorkspacesForm != "" { // without workspaces, Bun ignores catalogs
		f.catalogs = project.Settings.BunCatalogs
	}
	for _, member := range project.Workspaces[1:] {
		f.members[member.Name] = member
	}
	for _, p := range lock.Packages {
		if p.Kind == model.KindRegistry {
			f.copies[p.Name] = append(f.copies[p.Name], p)
		}
	}

	for _, fault := range lock.Faults {
		f.refusef(Cause(fault.Problem), Difference{Key: fault.Key, Line: fault.Line}, "%s", fault.Detail)
	}
	f.checkKeys()
	if len(f.refusals) > 0 {
		return f.refusals // Bun gets no further with a file that it cannot load
	}
	f.checkUnusedEntries()
	f.checkLinks()
	f.checkMembers()
	f.checkManifests()
	f.checkDependencies()
	f.checkOverrides()
	f.checkCatalogs()
	f.checkExtensions()
	f.checkPatchFiles()
	return f.refusals
}

// newRefusal completes the fields that say what a refusal concerns. The text is a sentence without its full stop.
func newRefusal(cause Cause, subject Difference, format string, args ...any) Difference {
	subject.Kind, subject.Cause, subject.Detail = Refused, cause, fmt.Sprintf(format, args...)
	return subject
}

func (f *frozenInstall) refusef(cause Cause, subject Difference, format string, args ...any) {
	f.refusals = append(f.refusals, newRefusal(cause, subject, format, args...))
}

// about returns the fields of a refusal that concerns one dependency of a package in bun.lock.
func about(p *bunlock.Package, dep model.Pair) Difference {
	return Difference{Package: label(p), Name: dep.Name, Range: dep.Value, Key: p.Key, Line: p.Line}
}
