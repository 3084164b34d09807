package bind

import (
	_ "embed"
	"slices"
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// builtinTable has Berry's own extensions that add a dependency: a selector, a name and a range on each line.
//
//go:embed builtin.tsv
var builtinTable string

// An extension adds dependencies to the versions of a package within a range.
type extension struct {
	rng       string
	isBuiltin bool
	model.Manifest
}

// indexExtensions puts Berry's own before the user's, since the first to add a name wins.
func indexExtensions(own []model.Extension) map[string][]extension {
	byName := map[string][]extension{}
	add := func(selector string, m model.Manifest, isBuiltin bool) {
		name, rng, _ := specifier.Split(selector)
		byName[name] = append(byName[name], extension{rng, isBuiltin, m})
	}
	for line := range strings.Lines(builtinTable) {
		if !strings.HasPrefix(line, "#") {
			cells := strings.Split(strings.TrimSpace(line), "\t")
			add(cells[0], model.Manifest{Dependencies: model.Pairs{{Name: cells[1], Value: cells[2]}}}, true)
		}
	}
	for _, e := range own {
		add(e.Selector, e.Manifest, false)
	}
	return byName
}

func (y *berry) extensionsOf(p *graph.Package) (matching []*extension) {
	all := y.extensions[p.Name]
	for i := range all {
		if rng := y.g.Ranges.Get(all[i].rng); rng.IsAny() || rng.Spans(p.Semver()) {
			matching = append(matching, &all[i])
		}
	}
	return matching
}

// extend appends the dependencies that extensions add.
func (y *berry) extend(list []dependency, p *graph.Package) []dependency {
	for _, extension := range y.extensionsOf(p) {
		for _, dep := range extension.Dependencies {
			if slices.ContainsFunc(list, func(d dependency) bool { return d.name == dep.Name }) {
				continue
			}
			// The release of Berry that wrote the lockfile may not have had one of its own rules yet.
			if _, err := y.bind(p, dep.Name, dep.Value); err == nil || !extension.isBuiltin {
				list = append(list, newDependency(dep, graph.Prod))
			}
		}
	}
	return list
}

func (y *berry) peers(p *graph.Package) (model.Pairs, []string) {
	peers, optional := p.Peers()
	if p.Workspace != nil {
		return peers, optional // a workspace's edges are the lines of its package.json
	}
	peers, optional = slices.Clip(peers), slices.Clip(optional)
	for _, extension := range y.extensionsOf(p) {
		for _, peer := range extension.PeerDependencies {
			if !has(peers, peer.Name) {
				peers = append(peers, peer)
			}
		}
		optional = append(optional, extension.OptionalPeers...)
	}
	return peers, optional
}
