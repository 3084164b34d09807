package pipeline

import (
	"path"
	"slices"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/trust"
	"yarn2bun/internal/project/undeclared"
	"yarn2bun/pkg/model"
)

// A snapshot answers what the packages under internal/project ask of one placing of the graph.
type snapshot struct {
	run *Run
	g   *graph.Graph
}

// lockfile returns the text of bun.lock.
func (s *snapshot) lockfile() ([]byte, error) {
	text, _, err := s.run.Emit()
	return text, err
}

// workspaces returns those that bun.lock has, the root first.
func (s *snapshot) workspaces() (list []*model.Workspace) {
	for _, w := range s.g.RootAndMembers() {
		list = append(list, w.Workspace)
	}
	return list
}

// localPaths returns the tarballs, folders and patches in the project that bun.lock refers to.
func (s *snapshot) localPaths() (paths []string) {
	for _, at := range s.g.Keys.Places {
		switch p := at.Held.Package; p.Kind {
		case model.KindLocalTarball, model.KindFolder, model.KindLink:
			paths = append(paths, path.Clean(p.Entry.Resolved))
		}
	}
	for _, patch := range s.g.Layout.PatchedDependencies {
		paths = append(paths, path.Clean(patch.Value))
	}
	return paths
}

// withInstallScripts returns the dependencies that have an install script, or whose name@version is in builds.
func (s *snapshot) withInstallScripts(builds map[string]bool) (list []trust.Package) {
	for _, at := range s.g.Keys.Places {
		p := at.Held.Package
		if p.Workspace != nil || at.Held.Bundled {
			continue
		}
		if p.Meta.HasInstallScript || len(builds) > 0 && builds[p.Name+"@"+p.Version] {
			list = append(list, trust.Package{Name: p.Name, Alias: at.Name, Version: p.Version, Kind: p.Kind})
		}
	}
	return list
}

func (s *snapshot) placeOf(w *model.Workspace) *graph.Place {
	p := s.g.WorkspaceAt(w.Path)
	if w.ID == model.RootID {
		return s.g.Keys.Top
	}
	return s.g.Keys.Member(p.Name, func(held graph.Held) bool { return held.Package == p })
}

// In implements undeclared.Layout.
func (s *snapshot) In(w *model.Workspace, name string) (undeclared.Package, bool) {
	found := s.placeOf(w).Find(name)
	if found == nil || w.ID != model.RootID && found == s.g.Keys.Top.Find(name) {
		return undeclared.Package{}, false
	}
	return undeclared.Package{Name: found.Held.Name, Version: found.Held.Version}, true
}

// Copies implements undeclared.Layout.
func (s *snapshot) Copies(name string) (copies []undeclared.Package) {
	var seen []*graph.Package
	for _, at := range s.g.Keys.Places {
		p := at.Held.Package
		if at.Name != name || p.Workspace != nil || slices.Contains(seen, p) {
			continue
		}
		seen = append(seen, p)
		copies = append(copies, undeclared.Package{Name: p.Name, Version: p.Version, Ranges: s.rangesOf(p, name)})
	}
	return copies
}

// rangesOf returns the ranges that yarn.lock has for a package under a name.
func (s *snapshot) rangesOf(p *graph.Package, name string) (ranges []string) {
	for _, e := range s.g.Entries {
		if e.Package != p.ID {
			continue
		}
		for _, pattern := range e.Patterns {
			if locked, rng, _ := specifier.Split(pattern); locked == name {
				ranges = append(ranges, specifier.Plain(rng))
			}
		}
	}
	return ranges
}

// UnmetPeers implements undeclared.Layout.
func (s *snapshot) UnmetPeers() (unmet []undeclared.Peer) {
	seen := map[*graph.Edge]bool{}
	inProduction := s.reachedInProduction()
	for p, at := range s.g.Places() {
		edges := s.g.Edges(p)
		for i := range edges {
			e := &edges[i]
			if !e.Group.IsPeer() || seen[e] {
				continue
			}
			peer := undeclared.Peer{
				Dependent: undeclared.Package{Name: p.Name, Version: p.Version}, Folder: at.Name,
				Name: s.g.NameOf(e), Range: s.g.PeerRange(e), MetInYarn: e.MetInYarn,
			}
			if found := at.Find(peer.Name); found != nil {
				if found.Held.MeetsPeer(peer.Range) {
					continue
				}
				peer.Found = found.Held.Version
			}
			peer.Workspace, peer.Dev = s.workspaceOf(p, at), !inProduction[p.ID.Index()]
			seen[e], unmet = true, append(unmet, peer)
		}
	}
	return unmet
}

// workspaceOf returns the workspace whose node_modules has a place.
func (s *snapshot) workspaceOf(p *graph.Package, at *graph.Place) *model.Workspace {
	if p.Workspace != nil {
		return p.Workspace
	}
	if top := s.g.Keys.Top.Find(specifier.Levels(at.Key())[0]); top != nil && top.Held.Workspace != nil {
		return top.Held.Workspace
	}
	return s.g.Root().Workspace
}

// reachedInProduction reports, by Index, which packages are needed without the devDependencies.
func (s *snapshot) reachedInProduction() []bool {
	reached := make([]bool, len(s.g.Packages))
	queue := s.g.RootAndMembers()
	for i := 0; i < len(queue); i++ {
		for _, e := range s.g.Edges(queue[i]) {
			isInstalled := e.To != graph.None && (e.Group == graph.Prod || e.Group == graph.Optional)
			if isInstalled && !reached[e.To.Index()] {
				reached[e.To.Index()], queue = true, append(queue, s.g.Package(e.To))
			}
		}
	}
	return reached
}
