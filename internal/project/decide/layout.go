package decide

import (
	"path"
	"slices"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/pkg/model"
)

// Workspaces returns those that bun.lock has, the root first.
func Workspaces(g *graph.Graph) (list []*model.Workspace) {
	for _, w := range g.RootAndMembers() {
		list = append(list, w.Workspace)
	}
	return list
}

// LocalPaths returns the tarballs, folders and patches in the project that bun.lock refers to.
func LocalPaths(g *graph.Graph) (paths []string) {
	for _, at := range g.Keys.Places {
		switch p := at.Held.Package; p.Kind {
		case model.KindLocalTarball, model.KindFolder, model.KindLink:
			paths = append(paths, path.Clean(p.Entry.Resolved))
		}
	}
	for _, patch := range g.Layout.PatchedDependencies {
		paths = append(paths, path.Clean(patch.Value))
	}
	return paths
}

// A layout answers what the package undeclared asks of one placing of the graph.
type layout struct {
	g *graph.Graph
	// contained has the ids of the self-contained members.
	contained map[string]bool

	// These are made when they are first needed.
	copies    map[string][]undeclared.Package
	providers map[command]*graph.Place
	scopes    map[*graph.Package]scope
}

func (l *layout) placeOf(w *model.Workspace) *graph.Place {
	p := l.g.WorkspaceAt(w.Path)
	if w.ID == model.RootID {
		return l.g.Keys.Top
	}
	return l.g.Keys.Member(p.Name, func(held graph.Held) bool { return held.Package == p })
}

// In implements undeclared.Layout.
func (l *layout) In(w *model.Workspace, name string) (undeclared.Package, bool) {
	if len(l.contained) > 0 {
		return l.inScope(w, name)
	}
	return l.inKeys(w, name)
}

func (l *layout) inKeys(w *model.Workspace, name string) (undeclared.Package, bool) {
	found := l.placeOf(w).Find(name)
	if found == nil || w.ID != model.RootID && found == l.g.Keys.Top.Find(name) {
		return undeclared.Package{}, false
	}
	return undeclared.Package{Name: found.Held.Name, Version: found.Held.Version}, true
}

// Copies implements undeclared.Layout.
func (l *layout) Copies(name string) []undeclared.Package {
	if l.copies == nil {
		l.indexCopies()
	}
	return slices.Clone(l.copies[name])
}

func (l *layout) indexCopies() {
	type named struct {
		name string
		id   graph.ID
	}
	ranges := map[named][]string{}
	for _, e := range l.g.Entries {
		for _, pattern := range e.Patterns {
			name, rng, _ := specifier.Split(pattern)
			key := named{name, e.Package}
			ranges[key] = append(ranges[key], specifier.Plain(rng))
		}
	}
	seen := map[named]bool{}
	l.copies = map[string][]undeclared.Package{}
	for _, at := range l.g.Keys.Places {
		p := at.Held.Package
		if key := (named{at.Name, p.ID}); p.Workspace == nil && !seen[key] {
			seen[key] = true
			l.copies[at.Name] = append(l.copies[at.Name], undeclared.Package{Name: p.Name, Version: p.Version, Ranges: ranges[key]})
		}
	}
}

// UnmetPeers implements undeclared.Layout.
func (l *layout) UnmetPeers() (unmet []undeclared.Peer) {
	seen := map[*graph.Edge]bool{}
	inProduction := l.reachedInProduction()
	for p, at := range l.g.Places() {
		edges := l.g.Edges(p)
		for i := range edges {
			e := &edges[i]
			if !e.Group.IsPeer() || seen[e] {
				continue
			}
			peer := undeclared.Peer{
				Dependent: undeclared.Package{Name: p.Name, Version: p.Version}, Folder: at.Name,
				Name: l.g.NameOf(e), Range: l.g.PeerRange(e), MetInYarn: e.MetInYarn,
			}
			if found := at.Find(peer.Name); found != nil {
				if found.Held.MeetsPeer(peer.Range) {
					continue
				}
				peer.Found = found.Held.Version
			}
			peer.Workspace, peer.Dev = l.workspaceOf(p, at), !inProduction[p.ID.Index()]
			seen[e], unmet = true, append(unmet, peer)
		}
	}
	return unmet
}

// workspaceOf returns the workspace whose node_modules has a place.
func (l *layout) workspaceOf(p *graph.Package, at *graph.Place) *model.Workspace {
	if p.Workspace != nil {
		return p.Workspace
	}
	if top := l.g.Keys.Top.Find(specifier.Levels(at.Key())[0]); top != nil && top.Held.Workspace != nil {
		return top.Held.Workspace
	}
	return l.g.Root().Workspace
}

// reachedInProduction reports, by Index, which packages are needed without the devDependencies.
func (l *layout) reachedInProduction() []bool {
	reached := make([]bool, len(l.g.Packages))
	queue := l.g.RootAndMembers()
	for i := 0; i < len(queue); i++ {
		for _, e := range l.g.Edges(queue[i]) {
			isInstalled := e.To != graph.None && (e.Group == graph.Prod || e.Group == graph.Optional)
			if isInstalled && !reached[e.To.Index()] {
				reached[e.To.Index()], queue = true, append(queue, l.g.Package(e.To))
			}
		}
	}
	return reached
}
