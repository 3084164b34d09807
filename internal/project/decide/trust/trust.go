package trust

import (
	"slices"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// Package is a dependency that has an install script or a binding.gyp.
type Package struct {
	// Name is the package's own, and Alias is that of its folder in node_modules.
	Name, Alias string
	Version     string
	Kind        model.Kind
}

// Project is what decides which install scripts run.
type Project struct {
	Target   release.Target
	Permits  []*model.Permit
	Packages []Package
	// Workspaces has those that Bun installs, the root first.
	Workspaces []*model.Workspace
	// HasList means that a workspace has trustedDependencies, which replaces Bun's default list even if it is empty.
	HasList bool
}

// permitFor returns the rule that decides for a package, or nil if there is none.
func (p Project) permitFor(pkg Package) (found *model.Permit) {
	// Berry knows a package from the registry by its own name, and any other by the name of the dependency.
	name := pkg.Alias
	if pkg.Kind == model.KindRegistry {
		name = pkg.Name
	}
	for _, permit := range p.Permits {
		switch {
		case permit.Name == "" && (found == nil || found.Name == ""):
			found = permit
		case permit.Name == name && permit.Version == "" && (found == nil || found.Version == ""):
			found = permit
		case permit.Name == name && permit.Version == pkg.Version:
			found = permit
		}
	}
	return found
}

// yarnRuns reports whether Yarn runs a package's scripts. No Yarn does for a folder that it only links to.
func (p Project) yarnRuns(pkg Package) bool {
	permit := p.permitFor(pkg)
	return pkg.Kind != model.KindLink && (permit == nil || permit.Allowed)
}

// trustedName returns the name that Bun looks for in trustedDependencies and in its default list.
func (p Project) trustedName(pkg Package) string {
	if p.Target.IsOld() || pkg.Kind != model.KindRegistry {
		return pkg.Alias
	}
	return pkg.Name
}

// bunRuns reports whether Bun runs a package's scripts in the project as it is.
func (p Project) bunRuns(pkg Package) bool {
	name := p.trustedName(pkg)
	if p.HasList {
		return p.isListed(name)
	}
	canBeDefault := pkg.Kind == model.KindRegistry || p.Target == release.V12
	return canBeDefault && p.Target.TrustsByDefault(name)
}

func (p Project) isListed(name string) bool {
	return slices.ContainsFunc(p.Workspaces, func(w *model.Workspace) bool {
		return slices.Contains(w.TrustedDependencies, name)
	})
}

// Forbidden returns the names, in order, of the packages whose scripts Bun would run although Yarn does not.
func (p Project) Forbidden() []string {
	return p.names(func(pkg Package) bool { return !p.yarnRuns(pkg) && p.bunRuns(pkg) })
}

func (p Project) names(matches func(Package) bool) (names []string) {
	for _, pkg := range p.Packages {
		if matches(pkg) {
			names = append(names, p.trustedName(pkg))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// List is the new trustedDependencies of a workspace.
type List struct {
	Workspace *model.Workspace
	Names     []string
}

// Decision is how the project must change.
type Decision struct {
	// Run has the names of the packages whose scripts Bun runs afterwards, in order.
	Run   []string
	Lists []List
	Todos []*model.Todo
}

// Decide returns the lists with which Bun runs what Yarn ran. Names that a list has already stay, unless Yarn
// forbade their scripts. A project in which no script is at stake gets no list.
func (p Project) Decide() Decision {
	var d Decision
	forbidden := p.names(func(pkg Package) bool { return !p.yarnRuns(pkg) })
	for _, name := range p.names(p.yarnRuns) {
		if slices.Contains(forbidden, name) {
			d.Todos = append(d.Todos, p.conflict(name))
		} else {
			d.Run = append(d.Run, name)
		}
	}
	missing := slices.DeleteFunc(slices.Clone(d.Run), p.isListed)
	needsList := !p.HasList && (len(p.Packages) > 0 || slices.ContainsFunc(p.Permits, forbidsAll))
	for i, w := range p.Workspaces {
		isRoot := i == 0
		names := slices.DeleteFunc(slices.Clone(w.TrustedDependencies), func(name string) bool {
			return slices.Contains(forbidden, name)
		})
		if isRoot {
			names = append(names, missing...)
		}
		if isRoot && needsList || !slices.Equal(names, w.TrustedDependencies) {
			d.Lists = append(d.Lists, List{Workspace: w, Names: names})
		}
	}
	return d
}

func forbidsAll(permit *model.Permit) bool { return permit.Name == "" && !permit.Allowed }

// conflict describes a name of which Yarn builds one version and not another.
func (p Project) conflict(name string) *model.Todo {
	todo := finding.TrustedVersions.With(name).At(model.Source{File: rootManifest})
	for _, pkg := range p.Packages {
		if permit := p.permitFor(pkg); p.trustedName(pkg) == name && permit != nil && permit.Name != "" {
			todo.Source = permit.Source
		}
	}
	return todo
}
