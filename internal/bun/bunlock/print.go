// Package bunlock writes bun.lock byte for byte as Bun does, and reads one.
package bunlock

import (
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// A printer builds the text of a placed graph.
type printer struct {
	writer
	graph  *graph.Graph
	target release.Target
	// ranges and optionalPeers are used again for each package.
	ranges        model.Pairs
	optionalPeers []string
}

// Print returns the lockfile of a placed graph. Credentials are still hidden in it.
func Print(g *graph.Graph, target release.Target) []byte {
	p := &printer{writer: writer{b: make([]byte, 0, likelySize(g)), depth: 1}, graph: g, target: target}
	p.raw("{\n")
	p.line("lockfileVersion", strconv.Itoa(Version(g.Layout, target)))
	if target != release.V12 {
		p.line("configVersion", "0")
	}
	p.block("workspaces", "{}", func() {
		for _, w := range g.RootAndMembers() {
			p.workspace(w)
		}
	})
	if len(g.Layout.TrustedDependencies) > 0 || g.Settings.HasTrustedDependencies && !target.IsOld() {
		p.list("trustedDependencies", g.Layout.TrustedDependencies)
	}
	p.pairs("patchedDependencies", g.Layout.PatchedDependencies)
	p.overrides()
	p.catalogs()
	p.packages()
	p.raw("}\n")
	return p.b
}

// Version returns the lowest lockfileVersion that can hold a layout.
func Version(layout *model.Layout, target release.Target) int {
	if slices.ContainsFunc(layout.Overrides, target.IsScoped) {
		return newestVersion
	}
	return newestOldVersion
}

func byName(a, b model.Pair) int { return strings.Compare(a.Name, b.Name) }

// printedGroups are in the order that they print. Peer stands for the optional peers too.
var printedGroups = [...]graph.Group{graph.Prod, graph.Dev, graph.Optional, graph.Peer}

// rangesIn returns a package's dependencies in one of the printedGroups, by name. They are valid until the next call.
func (p *printer) rangesIn(pkg *graph.Package, group graph.Group) model.Pairs {
	p.ranges = p.ranges[:0]
	edges := p.graph.Edges(pkg)
	for i := range edges {
		if e := &edges[i]; e.Group == group || e.Group.IsPeer() && group.IsPeer() {
			p.ranges = append(p.ranges, model.Pair{Name: p.graph.NameOf(e), Value: e.Range})
		}
	}
	slices.SortFunc(p.ranges, byName)
	return p.ranges
}

// optionalPeersOf returns the names that a package lists as optionalPeers, in order. They are valid until the next call.
func (p *printer) optionalPeersOf(pkg *graph.Package) []string {
	p.optionalPeers = p.optionalPeers[:0]
	edges := p.graph.Edges(pkg)
	for i := range edges {
		if e := &edges[i]; e.Group.IsPeer() && p.target.ListsAsOptional(pkg, e) {
			p.optionalPeers = append(p.optionalPeers, p.graph.NameOf(e))
		}
	}
	slices.Sort(p.optionalPeers)
	return p.optionalPeers
}

func (p *printer) workspace(w *graph.Package) {
	dir := w.Dir()
	if w.IsRoot() {
		dir = ""
	}
	p.block(dir, "{}", func() {
		if w.Workspace.Name != "" || !w.IsRoot() {
			p.field("name", w.Name)
		}
		if !w.IsRoot() {
			p.memberFields(w.Workspace)
		}
		for _, group := range printedGroups {
			p.pairs(group.Field(), p.rangesIn(w, group))
		}
		if names := p.optionalPeersOf(w); len(names) > 0 {
			p.list("optionalPeers", names)
		}
	})
}

func (p *printer) memberFields(w *model.Workspace) {
	if version := semver.ParseLoose(w.Version); version != nil {
		p.field("version", version.String())
	}
	p.pairs("bin", w.Bin.Commands)
	if w.Bin.Path != "" {
		p.field("bin", w.Bin.Path)
	} else if w.Bin.IsZero() && w.BinDir != "" {
		p.field("binDir", w.BinDir)
	}
}
