package decide

import (
	"cmp"
	"slices"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/pkg/model"
)

// A command is one name in the .bin of the folder below a key.
type command struct{ prefix, name string }

// Provider implements undeclared.Layout.
func (l *layout) Provider(w *model.Workspace, name string) string {
	if l.contained[w.ID] {
		for _, e := range l.g.Edges(l.g.WorkspaceAt(w.Path)) {
			if p := l.g.Package(e.To); p != nil && slices.Contains(undeclared.Commands(p.Name, p.Manifest().Bin), name) {
				return l.g.NameOf(&e)
			}
		}
		return l.providerInScope(w, name)
	}
	if l.providers == nil {
		l.indexProviders()
	}
	prefix := ""
	if w.ID != model.RootID {
		prefix = l.placeOf(w).Key() + "/"
	}
	if at := l.providers[command{prefix, name}]; at != nil {
		return at.Name
	}
	return ""
}

func (l *layout) providerInScope(w *model.Workspace, name string) (first string) {
	for folder, p := range l.scopeOf(l.g.WorkspaceAt(w.Path)) {
		if p != nil && (first == "" || folder < first) && slices.Contains(undeclared.Commands(p.Name, p.Manifest().Bin), name) {
			first = folder
		}
	}
	return first
}

// indexProviders follows Bun, which links the command of the first package by name. From 1.5 it prefers a dependency
// of the root to one of a member, and that to any other package.
func (l *layout) indexProviders() {
	rank := map[graph.ID]int{}
	if !release.Target(l.g.Layout.Bun).IsOld() {
		for _, w := range l.g.RootAndMembers() {
			for _, e := range l.g.Edges(w) {
				if w.IsRoot() {
					rank[e.To] = 2
				}
				rank[e.To] = max(rank[e.To], 1)
			}
		}
	}
	l.providers = map[command]*graph.Place{}
	for _, at := range l.g.Keys.Places {
		for _, name := range undeclared.Commands(at.Held.Name, at.Held.Manifest().Bin) {
			key := command{at.Prefix(), name}
			other := l.providers[key]
			if other == nil || cmp.Or(rank[other.Held.ID]-rank[at.Held.ID], cmp.Compare(at.Name, other.Name)) < 0 {
				l.providers[key] = at
			}
		}
	}
}
