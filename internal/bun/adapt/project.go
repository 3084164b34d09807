package adapt

import (
	"slices"

	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// The files that most edits go to.
const (
	rootManifest = "package.json"
	bunfig       = "bunfig.toml"
)

// A project is what the rules read. They change none of it.
type project struct {
	Input
	settings *model.Settings
	root     *graph.Package
	members  map[string]*graph.Package // by name
	// declared are the dependencies of the workspaces, peers included.
	declared []dependency
}

// A dependency is an edge with its name and its packages.
type dependency struct {
	*graph.Edge
	name string
	// to is nil for a peer without a copy.
	from, to *graph.Package
}

func newProject(in Input) *project {
	p := &project{Input: in, settings: in.Graph.Settings, root: in.Graph.Root(), members: membersByName(in.Graph)}
	p.listDeclared()
	return p
}

func membersByName(g *graph.Graph) map[string]*graph.Package {
	members := make(map[string]*graph.Package, len(g.Members))
	for _, member := range g.Members {
		members[member.Name] = member
	}
	return members
}

func (p *project) listDeclared() {
	count := 0
	for i := range p.Graph.Workspaces {
		count += len(p.Graph.Edges(&p.Graph.Packages[i]))
	}
	p.declared = slices.Grow(p.declared[:0], count)
	for from, e := range p.Graph.AllEdges() {
		if from.Workspace == nil {
			break // the workspaces come first
		}
		p.declared = append(p.declared, p.dependency(e))
	}
}

func (p *project) dependency(e *graph.Edge) dependency {
	g := p.Graph
	return dependency{Edge: e, name: g.NameOf(e), from: g.Package(e.From), to: g.Package(e.To)}
}

// described returns the packages that have metadata, which are those that binding reached.
func (p *project) described(yield func(*graph.Package) bool) {
	for i := range p.Graph.Packages {
		if pkg := &p.Graph.Packages[i]; pkg.Meta != nil && !yield(pkg) {
			return
		}
	}
}

func (p *project) isMember(pkg *graph.Package) bool { return pkg != nil && p.members[pkg.Name] == pkg }

// inWorkspaces returns the path of a key inside "workspaces" if that is an object, and else the other key.
func (p *project) inWorkspaces(key, otherwise string) []string {
	if p.settings.WorkspacesForm == "object" {
		return []string{"workspaces", key}
	}
	return []string{otherwise}
}
