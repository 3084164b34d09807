package pipeline

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/yarn/bind"
	"yarn2bun/pkg/model"
)

const olderBun = "Bun 1.2 or 1.3 cannot use this lockfile: %s. Pass --bun 1.3 or --bun 1.2 if you run one, or --bun 1.5 if not"

// FromHoist reports whether Hoist adds such a record.
func FromHoist(record model.Record) bool {
	switch r := record.(type) {
	case *model.Edge, *model.Key, *model.Layout, *model.Edit:
		return true
	case *model.Warning:
		return r.Stage == "hoist"
	}
	return false
}

// Hoist is hoist. If the stream has the findings of usescan, it places the project as it is after the move.
func (r *Run) Hoist() error {
	if len(r.s.Findings) == 0 {
		return r.place(nil)
	}
	_, err := r.walk((*bind.Binder).Outdated)
	if err != nil {
		return err
	}
	if r.move, err = r.moveProject(); err != nil {
		return err
	}
	return r.place(r.move.Edits)
}

// place binds the graph as Yarn does, adapts it to Bun, and places it as Bun does.
// earlier are the edits that the workspaces and settings in memory already show.
func (r *Run) place(earlier []*model.Edit) error {
	binder, err := r.walk((*bind.Binder).Outdated)
	if err != nil {
		return err
	}
	bound, err := binder.Finish()
	if err != nil {
		return err
	}
	g := r.s.Graph()
	adapted, err := adapt.Adapt(adapt.Input{
		Graph:    g,
		Dir:      r.root(),
		Target:   r.target(),
		Contents: metadata.NewContents(r.root(), r.settings, r.Metadata),
	})
	if err != nil {
		return err
	}
	g.Layout = adapted.Layout
	placed, err := hoist.Place(g, r.Strategy)
	if err != nil {
		return err
	}
	for _, e := range bound.Unlocked {
		g.AddEdge(e)
	}
	r.s.AddPlacement(slices.Concat(earlier, adapted.Edits))

	warnings := slices.Concat(bound.Warnings, adapted.Warnings, placed.Warnings)
	if reasons := slices.Concat(adapted.TooNew, placed.TooNew); len(reasons) > 0 && r.Target == "" {
		warnings.Addf(diag.OlderBun, model.Source{}, olderBun, strings.Join(reasons, "; "))
	}
	r.s.Warn("hoist", warnings)
	return nil
}
