package decide

import (
	"slices"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/pkg/model"
)

// A scope has what may be at the top of one node_modules, by name. With self-contained members, Bun fills the root's
// folder and each of theirs separately, and bun.lock does not show how. A name that may be any of several has nil.
type scope map[string]*graph.Package

// uncertain is the version of a name that a scope has several packages for.
const uncertain = "any of several"

// inScope is In for a project with self-contained members.
func (l *layout) inScope(w *model.Workspace, name string) (undeclared.Package, bool) {
	owner := l.g.WorkspaceAt(w.Path)
	if p := l.dependencyOf(owner, name); p != nil {
		return undeclared.Package{Name: p.Name, Version: p.Version}, true
	}
	if !owner.IsRoot() && !l.contained[w.ID] {
		// What the root declares is at the top for certain. Below anything else, the root's scope has the answer.
		if l.dependencyOf(l.g.Root(), name) == nil {
			return undeclared.Package{}, false
		}
		return l.inKeys(w, name)
	}
	p, isThere := l.scopeOf(owner)[name]
	if p == nil {
		return undeclared.Package{Name: name, Version: uncertain}, isThere
	}
	return undeclared.Package{Name: p.Name, Version: p.Version}, true
}

func (l *layout) dependencyOf(p *graph.Package, name string) *graph.Package {
	for _, e := range l.g.Edges(p) {
		if !e.Group.IsPeer() && l.g.NameOf(&e) == name {
			return l.g.Package(e.To)
		}
	}
	return nil
}

// scopeOf returns the scope of the root or of a self-contained member.
func (l *layout) scopeOf(owner *graph.Package) scope {
	if known, isKnown := l.scopes[owner]; isKnown {
		return known
	}
	isApart := func(p *graph.Package) bool {
		return owner.IsRoot() && p.Workspace != nil && l.contained[p.Workspace.ID]
	}
	queue := []*graph.Package{owner}
	if owner.IsRoot() {
		queue = slices.DeleteFunc(l.g.RootAndMembers(), isApart)
	}
	found, isSeen := scope{}, map[*graph.Package]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, e := range l.g.Edges(queue[0]) {
			to, name := l.g.Package(e.To), l.g.NameOf(&e)
			if to == nil || e.Group.IsPeer() {
				continue
			}
			if other, isTaken := found[name]; isTaken && other != to {
				found[name] = nil
			} else {
				found[name] = to
			}
			if !isSeen[to] && !isApart(to) {
				isSeen[to], queue = true, append(queue, to)
			}
		}
	}
	if l.scopes == nil {
		l.scopes = map[*graph.Package]scope{}
	}
	l.scopes[owner] = found
	return found
}
