// Package bunlock writes bun.lock byte for byte as Bun does, and reads one.
package bunlock

import (
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A printer builds the text of a placed graph.
type printer struct {
	*stream.Placed
	settings *model.Settings
	target   release.Target
	b        []byte
	depth    int
	scratch  []*model.Edge
}

// Print returns the lockfile. Credentials are still hidden in it.
func Print(placed *stream.Placed, settings *model.Settings, target release.Target) []byte {
	const bytesPerKey = 360
	p := &printer{Placed: placed, settings: settings, target: target, b: make([]byte, 0, bytesPerKey*len(placed.Tree.Places)), depth: 1}
	p.raw("{\n")
	p.line("lockfileVersion", strconv.Itoa(lockfileVersion(p.Layout, target)))
	if target != release.V12 {
		p.line("configVersion", "0")
	}
	p.block("workspaces", "{}", func() {
		for _, w := range p.Workspaces {
			p.workspace(w)
		}
	})
	if len(p.Layout.TrustedDependencies) > 0 || settings.HasTrustedDependencies && !target.IsOld() {
		p.list("trustedDependencies", p.Layout.TrustedDependencies)
	}
	p.pairs("patchedDependencies", p.Layout.PatchedDependencies)
	p.overrides()
	p.catalogs()
	p.packages()
	p.raw("}\n")
	return p.b
}

// lockfileVersion returns the lowest version that can hold a layout.
func lockfileVersion(layout *model.Layout, target release.Target) int {
	if slices.ContainsFunc(layout.Overrides, target.IsScoped) {
		return newestVersion
	}
	return newestOldVersion
}

func (p *printer) raw(text string)  { p.b = append(p.b, text...) }
func (p *printer) text(text string) { p.b = jsonio.AppendText(p.b, text) }

func (p *printer) indent() {
	for range p.depth {
		p.raw("  ")
	}
}

func (p *printer) key(name string) {
	p.indent()
	p.text(name)
	p.raw(": ")
}

// line prints a member whose value is JSON text.
func (p *printer) line(name, value string) {
	p.key(name)
	p.raw(value + ",\n")
}

func (p *printer) field(name, value string) {
	p.key(name)
	p.text(value)
	p.raw(",\n")
}

// block prints a container with one item a line, or its bare brackets if body prints nothing.
func (p *printer) block(name, brackets string, body func()) {
	p.key(name)
	p.raw(brackets[:1] + "\n")
	start := len(p.b)
	p.depth++
	body()
	if p.depth--; len(p.b) == start {
		p.b = p.b[:start-1]
	} else {
		p.indent()
	}
	p.raw(brackets[1:] + ",\n")
}

func (p *printer) list(name string, items []string) {
	p.block(name, "[]", func() {
		for _, item := range items {
			p.indent()
			p.text(item)
			p.raw(",\n")
		}
	})
}

// pairs prints an object of strings, unless it is empty.
func (p *printer) pairs(name string, pairs model.Pairs) {
	if len(pairs) > 0 {
		p.block(name, "{}", func() {
			for _, pair := range pairs {
				p.field(pair.Name, pair.Value)
			}
		})
	}
}

func sorted(pairs model.Pairs) model.Pairs {
	return slices.SortedFunc(slices.Values(pairs), func(a, b model.Pair) int { return strings.Compare(a.Name, b.Name) })
}

// sections are the groups of dependencies, in the order they print.
var sections = []struct {
	name  string
	group model.Group
}{
	{"dependencies", model.Prod},
	{"devDependencies", model.Dev},
	{"optionalDependencies", model.Optional},
	{"peerDependencies", model.Peer},
}

// eachSection calls section for each group that the package has, with its edges by name. It returns the optional peers.
func (p *printer) eachSection(pkg *stream.Package, section func(name string, edges []*model.Edge)) (optionalPeers []string) {
	for _, s := range sections {
		edges := p.scratch[:0]
		for _, e := range p.Edges[pkg.Index] {
			if e.Group == s.group || e.Group == model.OptionalPeer && s.group == model.Peer {
				edges = append(edges, e)
			}
		}
		if p.scratch = edges; len(edges) > 0 {
			slices.SortFunc(edges, func(a, b *model.Edge) int { return strings.Compare(a.Name, b.Name) })
			section(s.name, edges)
		}
	}
	for _, e := range p.scratch {
		if printsAsOptional(p.target, pkg, e) {
			optionalPeers = append(optionalPeers, e.Name)
		}
	}
	return optionalPeers
}

// printsAsOptional reports whether a peer is listed in optionalPeers. An unmet one is, so that old Bun loads the file.
func printsAsOptional(target release.Target, pkg *stream.Package, peer *model.Edge) bool {
	return peer.Group == model.OptionalPeer || peer.Unmet && target.ExcusesUnmetPeer(pkg)
}

func (p *printer) workspace(w *stream.Package) {
	dir, isRoot := w.Dir(), w.ID == model.RootID
	if isRoot {
		dir = ""
	}
	p.block(dir, "{}", func() {
		if w.Workspace.Name != "" || !isRoot {
			p.field("name", w.Name)
		}
		if !isRoot {
			p.memberFields(w.Workspace)
		}
		optionalPeers := p.eachSection(w, func(name string, edges []*model.Edge) {
			p.block(name, "{}", func() {
				for _, e := range edges {
					p.field(e.Name, e.Range)
				}
			})
		})
		if len(optionalPeers) > 0 {
			p.list("optionalPeers", optionalPeers)
		}
	})
}

func (p *printer) memberFields(w *model.Workspace) {
	if version := semver.ParseLoose(w.Version); version != nil {
		p.field("version", version.String())
	}
	if p.pairs("bin", w.Bin.Commands); w.Bin.Path != "" {
		p.field("bin", w.Bin.Path)
	} else if w.Bin.IsZero() && w.BinDir != "" {
		p.field("binDir", w.BinDir)
	}
}
