package stream

import (
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

func entryRecord(e *graph.Entry) model.Entry {
	return model.Entry{
		ID:        e.RecordID(),
		Kind:      e.Kind,
		Name:      e.Name,
		Version:   e.Version,
		Patterns:  e.Patterns,
		Resolved:  e.Resolved,
		Commit:    e.Commit,
		Integrity: e.Integrity,
		Patches:   e.Patches,
		Manifest:  e.Manifest(),
		Source:    e.Source,
	}
}

func entryFrom(r *model.Entry) *graph.Entry {
	others := r.Manifest
	others.Dependencies, others.OptionalDependencies = nil, nil
	e := &graph.Entry{
		Kind:                 r.Kind,
		Name:                 r.Name,
		Version:              r.Version,
		Patterns:             r.Patterns,
		Resolved:             r.Resolved,
		Commit:               r.Commit,
		Integrity:            r.Integrity,
		Patches:              r.Patches,
		Dependencies:         r.Dependencies,
		OptionalDependencies: r.OptionalDependencies,
		Fields:               graph.KeepFields(&others),
		Source:               r.Source,
	}
	if r.Kind != model.KindRegistry {
		e.Locator = r.ID
	}
	return e
}

func metaRecord(p *graph.Package) model.Meta {
	m := p.Meta
	return model.Meta{
		ID:               p.RecordID(),
		Name:             m.Name,
		Manifest:         *m.Manifest,
		Tarball:          m.Tarball,
		Integrity:        m.Integrity,
		Tag:              m.Tag,
		Private:          m.Private,
		Comments:         m.Comments,
		DependsOnNodeGyp: m.DependsOnNodeGyp,
		Missing:          m.Missing,
	}
}

func metaFrom(r *model.Meta) *graph.Meta {
	return graph.KeepMeta(graph.Meta{
		Name:             r.Name,
		Manifest:         graph.KeepManifest(&r.Manifest),
		Tarball:          r.Tarball,
		Integrity:        r.Integrity,
		Tag:              r.Tag,
		Private:          r.Private,
		Comments:         r.Comments,
		DependsOnNodeGyp: r.DependsOnNodeGyp,
		Missing:          r.Missing,
	})
}

// writePlacement passes on a graph's edge, key and layout records.
func writePlacement(g *graph.Graph, write func(model.Record)) {
	ids := make([]string, len(g.Packages)+1) // by ID, so that None has ""
	for i := range g.Packages {
		ids[g.Packages[i].ID] = g.Packages[i].RecordID()
	}
	var edge model.Edge
	for _, e := range g.AllEdges() {
		edge = model.Edge{
			From:       ids[e.From],
			Name:       g.NameOf(e),
			Range:      e.Range,
			Group:      e.Group.Record(),
			To:         ids[e.To],
			Resolution: e.Resolution,
			Bundled:    e.Bundled,
			Unmet:      e.Unmet,
			MetInYarn:  e.MetInYarn,
		}
		write(&edge)
	}
	var key model.Key
	for _, at := range g.Keys.Places {
		key = model.Key{Key: at.Key(), ID: ids[at.Held.ID], Path: at.Held.Path, Bundled: at.Held.Bundled}
		write(&key)
	}
	write(g.Layout)
}
