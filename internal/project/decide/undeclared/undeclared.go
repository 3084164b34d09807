// Package undeclared keeps the versions of the packages that a project uses without declaring them. Yarn and Bun
// put different versions at the top of node_modules, so where that matters, Yarn's is declared.
package undeclared

import (
	"cmp"
	"fmt"
	"slices"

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
	// Provider returns the name of the package whose command a workspace's own node_modules/.bin has, or "".
	Provider(w *model.Workspace, command string) string
	// UnmetPeers returns the peers, also the optional ones, that find nothing within their range.
	UnmetPeers() []Peer
}

// Project is a project that Yarn may have installed.
type Project struct {
	Root string
	// Workspaces has those that Bun installs, the root first.
	Workspaces []*model.Workspace
	Needs      []*model.Need
	Tools      []Tool
	// Place returns the layout of the project with these dependencies added.
	Place func([]Declaration) (Layout, error)
}

// Tool is a locked package that Yarn gave to install scripts by itself. They find it if the root has it.
type Tool struct {
	Package
	Dev bool
	// Cause is as in a Declaration.
	Cause string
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

func (d Declaration) slot() slot { return slot{d.Workspace, d.Name} }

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
	open []*need
	// commands are the needs for a command, declared or not.
	commands       []*need
	byPath         map[string]*model.Workspace
	isAdded        map[slot]bool
	declaredRanges map[model.Pair]int
	peerTrials     int
}

// Declare returns the declarations that the project needs, given the layout without any.
func Declare(p Project, layout Layout) Result {
	s := &declarer{Project: p, layout: layout, modules: newModules(p.Root), byPath: map[string]*model.Workspace{}, isAdded: map[slot]bool{}}
	for _, w := range p.Workspaces {
		s.byPath[w.Path] = w
	}
	s.Skipped = whyNotInstalled(p.Root)
	s.readNeeds()
	switch s.Skipped {
	case "":
		s.reportUnchecked(s.replacedByBun(), finding.NodeModulesReplaced)
	case notInstalled:
		s.reportUnchecked(s.open, finding.NoNodeModules)
	}
	if s.Skipped != "" {
		s.open, s.commands = nil, nil
	}
	s.addTools()
	// A declaration changes which version Bun meets first of all that the package depends on, so look again.
	for changed := true; changed; {
		changed = s.declareNeeds() || s.mendPeers()
	}
	s.reportLostPeers()
	s.reportCommands()
	slices.SortStableFunc(s.Declarations, func(a, b Declaration) int {
		return cmp.Or(cmp.Compare(a.Workspace.Path, b.Workspace.Path), cmp.Compare(a.Name, b.Name))
	})
	return s.Result
}

// declareNeeds declares each package that Bun would not give in Yarn's version, and reports whether there was any.
func (s *declarer) declareNeeds() bool {
	differing := s.takeDiffering()
	declarations := map[*need]Declaration{}
	declarable := slices.DeleteFunc(slices.Clone(differing), func(n *need) bool {
		d, ok := s.declarationFor(n)
		declarations[n] = d
		return !ok
	})
	failed := inParts(declarable, func(needs []*need) bool {
		var added []Declaration
		for _, n := range needs {
			added = append(added, declarations[n])
		}
		return s.try(added, func(layout Layout) bool { return s.allGiven(layout, needs) })
	})
	for _, n := range failed {
		if n.Kind != model.NeedCommand { // reportCommands has those
			s.leave(n, finding.UndeclaredPackage)
		}
	}
	return len(differing) > 0
}

// inParts tries all items at once, and halves what fails. It returns the single items that fail.
func inParts[T any](items []T, try func([]T) bool) (failed []T) {
	const mostFailures = 64 // each trial places the whole project
	for failures, parts := 0, [][]T{items}; len(parts) > 0; parts = parts[1:] {
		switch part := parts[0]; {
		case len(part) == 0 || failures < mostFailures && try(part):
		case len(part) == 1 || failures == mostFailures:
			failures, failed = min(failures+1, mostFailures), append(failed, part...)
		default:
			failures, parts = failures+1, append(parts, part[:len(part)/2], part[len(part)/2:])
		}
	}
	return failed
}

// takeDiffering takes the needs out of open that Bun does not meet as Yarn did. A member's need for development
// waits while the root has one for the same package, since the root's declaration serves both.
func (s *declarer) takeDiffering() (differing []*need) {
	type wish struct{ name, yarn string }
	root := s.Workspaces[0]
	all := slices.DeleteFunc(slices.Clone(s.open), s.bunGives)
	count, inRoot := map[wish]int{}, map[wish]bool{}
	for _, n := range all {
		w := wish{n.name, n.yarn.String()}
		count[w], inRoot[w] = count[w]+1, inRoot[w] || n.workspace == root
	}
	isTaken := map[*need]bool{}
	for _, n := range all {
		w := wish{n.name, n.yarn.String()}
		if n.Dev && n.workspace != root && inRoot[w] {
			continue
		}
		// Two copies of types that declare globals would clash, so members share one.
		if n.Kind == model.NeedTypes && count[w] > 1 && s.rootCanDeclare(n) {
			n.workspace, inRoot[w] = root, true
		}
		isTaken[n], differing = true, append(differing, n)
	}
	s.open = slices.DeleteFunc(s.open, func(n *need) bool { return isTaken[n] })
	return differing
}

// rootCanDeclare reports whether Yarn has the package of a need at the top, and the root does not declare that name.
func (s *declarer) rootCanDeclare(n *need) bool {
	top, _ := s.modules.find(".", n.name)
	return top.is(n.yarn) && !s.isDeclared(s.Workspaces[0], n.name)
}

// isDeclared reports whether a workspace has a dependency, or is getting it.
func (s *declarer) isDeclared(w *model.Workspace, name string) bool {
	return declares(&w.Manifest, name) || s.isAdded[slot{w, name}]
}

// try keeps further declarations if the project can be placed with them and the result is as wanted.
func (s *declarer) try(added []Declaration, isWanted func(Layout) bool) bool {
	all := slices.Concat(s.Declarations, added)
	layout, err := s.Place(all)
	if err != nil || !isWanted(layout) {
		return false
	}
	s.Declarations, s.layout = all, layout
	for _, d := range added {
		s.isAdded[d.slot()] = true
	}
	return true
}

func (s *declarer) allGiven(layout Layout, needs []*need) bool {
	return !slices.ContainsFunc(needs, func(n *need) bool {
		found := s.find(layout, n.workspace, n.name)
		return !found.is(n.yarn) || s.rivalOf(layout, n) != ""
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
	d := Declaration{
		Workspace: n.workspace, Name: n.name, Range: n.yarn.Version, Dev: s.isDev(n.workspace, n.name, n.Dev),
		Version: n.yarn.Version, Instead: s.find(s.layout, n.workspace, n.name).Version, Cause: n.cause(),
	}
	if n.tool != nil {
		d.Instead = cmp.Or(d.Instead, "the newest")
		return d, true
	}
	if rival := s.rivalOf(s.layout, n); rival != "" {
		d.Instead = "the command of " + rival
	}
	copies := s.layout.Copies(n.name)
	cause, ok := finding.UndeclaredNotLocked, false
	if i := slices.IndexFunc(copies, n.yarn.is); i >= 0 {
		d.Range, ok = s.rangeFor(n.name, copies[i])
		cause, ok = finding.UndeclaredPackage, ok && !s.isDeclared(n.workspace, n.name)
	}
	if !ok && n.Kind != model.NeedCommand {
		s.leave(n, cause)
	}
	return d, ok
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
