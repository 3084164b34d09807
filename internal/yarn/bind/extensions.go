package bind

import (
	_ "embed"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

//go:embed builtin.tsv
var builtinTable string

// An extension adds dependencies to the versions of a package within a range.
type extension struct {
	rng     string
	builtin bool
	model.Manifest
}

// indexExtensions puts Berry's own before the user's, since the first to add a name wins.
func indexExtensions(own []model.Extension) map[string][]extension {
	index := map[string][]extension{}
	add := func(selector string, m model.Manifest, builtin bool) {
		name, rng, _ := specifier.Split(selector)
		index[name] = append(index[name], extension{rng, builtin, m})
	}
	for line := range strings.Lines(builtinTable) {
		if cells := strings.Split(strings.TrimSpace(line), "\t"); line[0] != '#' {
			add(cells[0], model.Manifest{Dependencies: model.Pairs{{Name: cells[1], Value: cells[2]}}}, true)
		}
	}
	for _, e := range own {
		add(e.Selector, e.Manifest, false)
	}
	return index
}

func (d *berry) extensionsOf(p *stream.Package) []extension {
	all := d.extensions[p.Name]
	if len(all) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(all), func(e extension) bool {
		r := d.ranges.Get(e.rng)
		return !r.IsAny() && !r.Spans(p.Semver())
	})
}

// extend appends the dependencies that extensions add.
func (d *berry) extend(list []edge, p *stream.Package) []edge {
	for _, extension := range d.extensionsOf(p) {
		for _, dep := range extension.Dependencies {
			if slices.ContainsFunc(list, func(e edge) bool { return e.Name == dep.Name }) {
				continue
			}
			// The release of Berry that wrote the lockfile may not have had the rule.
			if _, err := d.bind(p, dep.Name, dep.Value); err == nil || !extension.builtin {
				list = append(list, edge{Edge: model.Edge{Name: dep.Name, Range: dep.Value, Group: model.Prod}, wanted: dep.Value})
			}
		}
	}
	return list
}

func (d *berry) peers(p *stream.Package) (model.Pairs, []string) {
	peers, optional := p.Peers()
	peers, optional = slices.Clip(peers), slices.Clip(optional)
	for _, extension := range d.extensionsOf(p) {
		if p.Workspace != nil {
			break // Bun compares a workspace's peers with its package.json
		}
		for _, peer := range extension.PeerDependencies {
			if _, has := peers.Get(peer.Name); !has {
				peers = append(peers, peer)
			}
		}
		optional = append(optional, extension.OptionalPeers...)
	}
	return peers, optional
}
