// Package undeclared keeps the versions of the packages that a project uses without declaring them. Yarn and Bun
// put different versions at the top of node_modules, so where that matters, Yarn's is declared.
package undeclared

import (
	"cmp"
	"fmt"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// Package is a locked package.
type Package struct {
	// Name is the package's own, which differs from that of its folder for an alias.
	Name, Version string
	// Ranges are those that yarn.lock binds to it under the name that was asked for.
	Ranges []string
}

func (p Package) is(other Package) bool { return p.Name == other.Name && p.Version == other.Version }

func (p Package) String() string { return p.Name + "@" + p.Version }

// Layout is where Bun puts the packages.
type Layout interface {
	// In returns what a workspace's own node_modules has under a name. For the root that is the top.
	In(w *model.Workspace, name string) (Package, bool)
	// Copies returns each package that is installed under a name anywhere.
	Copies(name string) []Package
	// UnmetPeers returns the peers, also the optional ones, that find nothing within their range.
	UnmetPeers() []Peer
}

// Project is a project that Yarn may have installed.
type Project struct {
	Root string
	// Workspaces has those that Bun installs, the root first.
	Workspaces []*model.Workspace
	Needs      []*model.Need
	// Place returns the layout of the project with these dependencies added.
	Place func([]Declaration) (Layout, error)
}

// Declaration is a dependency to add to a workspace.
type Declaration struct {
	Workspace *model.Workspace
	Name      string
	Range     string
	Dev       bool
	// Version is Yarn's, and Instead is the one that Bun would give, or "" for none.
	Version, Instead string
	// Cause says who needs the package, as in "src/a.js:3 imports it".
	Cause string
}

// Field returns the field of package.json that gets the dependency.
func (d Declaration) Field() string {
	if d.Dev {
		return "devDependencies"
	}
	return "dependencies"
}

// Reason says why the dependency is added.
func (d Declaration) Reason() string {
	return fmt.Sprintf("%s; Yarn gave it %s, and Bun would give %s", d.Cause, d.Version, cmp.Or(d.Instead, "none"))
}

// Result is what Declare decided.
type Result struct {
	Declarations []Declaration
	Todos        []*model.Todo
	// Skipped says why the needs were not compared, or is "".
	Skipped string
}

// A declarer adds declarations until the layout gives the project what Yarn did.
type declarer struct {
	Project
	Result
	layout  Layout
	modules *modules
	// open are the needs that their workspace does not declare, and that nothing has been decided for.
	open       []*need
	peerTrials int
}

// Declare returns the declarations that the project needs, given the layout without any.
func Declare(p Project, layout Layout) Result {
	s := &declarer{Project: p, layout: layout, modules: newModules(p.Root)}
	s.Skipped = whyNotInstalled(p.Root)
	s.open = s.undeclaredNeeds()
	switch s.Skipped {
	case "":
		s.reportUnchecked(s.replacedByBun(), finding.NodeModulesReplaced)
	case notInstalled:
		s.reportUnchecked(s.open, finding.NoNodeModules)
	}
	if s.Skipped != "" {
		s.open = nil
	}
	// A declaration changes which version Bun meets first of all that the package depends on, so look again.
	for changed := true; changed; {
		changed = s.declareNeeds() || s.mendPeer()
	}
	s.reportLostPeers()
	slices.SortStableFunc(s.Declarations, func(a, b Declaration) int {
		return cmp.Or(cmp.Compare(a.Workspace.Path, b.Workspace.Path), cmp.Compare(a.Name, b.Name))
	})
	return s.Result
}

// declareNeeds declares each package that Bun would not give in Yarn's version, and reports whether there was any.
func (s *declarer) declareNeeds() bool {
	differing := s.takeDiffering()
	var added []Declaration
	var causes []*need
	for _, n := range differing {
		if d, ok := s.declarationFor(n); ok {
			added, causes = append(added, d), append(causes, n)
		}
	}
	if len(added) == 0 {
		return len(differing) > 0
	}
	if s.try(added, func(layout Layout) bool { return s.allGiven(layout, causes) }) {
		return true
	}
	for i, n := range causes { // find those that are at fault
		if !s.try(added[i:i+1], func(layout Layout) bool { return s.allGiven(layout, causes[i:i+1]) }) {
			s.leave(n, finding.UndeclaredPackage)
		}
	}
	return true
}

// takeDiffering takes the needs out of open that Bun does not meet as Yarn did. A member's need for development
// waits while the root has one for the same package, since the root's declaration serves both.
func (s *declarer) takeDiffering() (differing []*need) {
	root := s.Workspaces[0]
	all := slices.DeleteFunc(slices.Clone(s.open), s.bunGives)
	for _, n := range all {
		isSame := func(other *need) bool { return other != n && other.name == n.name && other.yarn.is(n.yarn) }
		inRoot := func(other *need) bool { return other.workspace == root && isSame(other) }
		if n.Dev && slices.ContainsFunc(all, inRoot) {
			continue
		}
		// Two copies of types that declare globals would clash, so members share one.
		if n.Kind == model.NeedTypes && slices.ContainsFunc(all, isSame) && s.rootCanDeclare(n) {
			n.workspace = root
		}
		differing = append(differing, n)
	}
	s.open = slices.DeleteFunc(s.open, func(n *need) bool { return slices.Contains(differing, n) })
	return differing
}

// rootCanDeclare reports whether Yarn has the package of a need at the top, and the root does not declare that name.
func (s *declarer) rootCanDeclare(n *need) bool {
	top, _ := s.modules.find(".", n.name)
	return top.is(n.yarn) && !s.isDeclared(s.Workspaces[0], n.name)
}

// isDeclared reports whether a workspace has a dependency, or is getting it.
func (s *declarer) isDeclared(w *model.Workspace, name string) bool {
	isAdded := func(d Declaration) bool { return d.Workspace == w && d.Name == name }
	return declares(&w.Manifest, name) || slices.ContainsFunc(s.Declarations, isAdded)
}

// try keeps further declarations if the project can be placed with them and the result is as wanted.
func (s *declarer) try(added []Declaration, isWanted func(Layout) bool) bool {
	all := slices.Concat(s.Declarations, added)
	layout, err := s.Place(all)
	if err != nil || !isWanted(layout) {
		return false
	}
	s.Declarations, s.layout = all, layout
	return true
}

func (s *declarer) allGiven(layout Layout, needs []*need) bool {
	return !slices.ContainsFunc(needs, func(n *need) bool {
		found := s.find(layout, n.workspace, n.name)
		return !found.is(n.yarn)
	})
}

func (s *declarer) bunGives(n *need) bool { return s.allGiven(s.layout, []*need{n}) }

// find returns what code in a workspace gets under a name, as Node looks for it. It is empty if there is nothing.
func (s *declarer) find(layout Layout, from *model.Workspace, name string) Package {
	for _, w := range s.enclosing(from.Path) {
		if found, ok := layout.In(w, name); ok {
			return found
		}
	}
	return Package{}
}

func (s *declarer) declarationFor(n *need) (Declaration, bool) {
	copies := s.layout.Copies(n.name)
	i := slices.IndexFunc(copies, n.yarn.is)
	if i < 0 {
		s.leave(n, finding.UndeclaredNotLocked)
		return Declaration{}, false
	}
	rng, ok := s.rangeFor(n.name, copies[i])
	if !ok {
		s.leave(n, finding.UndeclaredPackage)
		return Declaration{}, false
	}
	instead := s.find(s.layout, n.workspace, n.name)
	return Declaration{
		Workspace: n.workspace, Name: n.name, Range: rng, Dev: s.isDev(n.workspace, n.name, n.Dev),
		Version: n.yarn.Version, Instead: instead.Version, Cause: n.cause(),
	}, true
}

// isDev chooses the group of a new dependency.
func (s *declarer) isDev(w *model.Workspace, name string, isForDevelopment bool) bool {
	if _, isPeer := w.PeerDependencies.Get(name); isPeer {
		return true // whoever uses the workspace supplies it
	}
	// manypkg fails the install of a root that has both groups.
	if _, hasManypkg := w.Dependencies.Get("@manypkg/cli"); hasManypkg && len(w.DevDependencies) == 0 {
		return false
	}
	return isForDevelopment
}

func (s *declarer) leave(n *need, cause *finding.Cause) {
	s.Todos = append(s.Todos, cause.With(n.name, n.yarn.Version).At(n.Source))
}

// replacedByBun returns the needs whose folder has Bun's version, and may have had another under Yarn.
func (s *declarer) replacedByBun() []*need {
	return slices.DeleteFunc(slices.Clone(s.open), func(n *need) bool {
		return !s.modules.mayBeBuns(n.workspace.Path, n.name) || !s.bunGives(n)
	})
}

// reportUnchecked lists those of the needs that are locked in several versions.
func (s *declarer) reportUnchecked(needs []*need, cause *finding.Cause) {
	var names []string
	var first model.Source
	for _, n := range needs {
		if len(s.layout.Copies(n.name)) > 1 && !slices.Contains(names, n.name) {
			names, first = append(names, n.name), cmp.Or(first, n.Source)
		}
	}
	if len(names) > 0 {
		s.Todos = append(s.Todos, cause.With(diag.Some(names)).At(first))
	}
}
