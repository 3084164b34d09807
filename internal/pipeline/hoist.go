package pipeline

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/heap"
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/metadata"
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
func (r *Run) Hoist() error { return r.runStages(wsscan, hoisting) }

// decideMove acts on the findings of usescan. That changes the workspaces, so they are bound again.
func (r *Run) decideMove() (err error) {
	if len(r.s.Findings) == 0 && !r.isMoved {
		return nil
	}
	if r.move, err = r.moveProject(); err != nil {
		return err
	}
	return r.bindAndDescribe()
}

// finishBinding binds the peers, or reports each dependency that has no package.
func (r *Run) finishBinding() (err error) {
	if isPlainConversion := r.input.root != "" && r.move == nil; isPlainConversion {
		const bytesToPlaceAndPrint = 1150 // for each package
		heap.ExpectLast(bytesToPlaceAndPrint * len(r.s.Graph().Packages))
	}
	r.progress.bound, err = r.progress.binder.Finish()
	return err
}

// adaptToBun changes the edges that Bun would read otherwise than Yarn, and finds the edits for that.
func (r *Run) adaptToBun() (err error) {
	r.progress.adapted, err = adapt.Adapt(adapt.Input{
		Graph:    r.s.Graph(),
		Dir:      r.root(),
		Target:   r.target(),
		Contents: metadata.NewContents(r.root(), r.settings, r.Metadata),
	})
	return err
}

// placePackages gives the packages their keys, and adds all that hoisting has found to the stream.
func (r *Run) placePackages() error {
	g, bound, adapted := r.s.Graph(), r.progress.bound, r.progress.adapted
	g.Layout = adapted.Layout
	placed, err := hoist.Place(g, r.Strategy)
	if err != nil {
		return err
	}
	for _, e := range bound.Unlocked {
		g.AddEdge(e)
	}
	edits := adapted.Edits
	if r.move != nil {
		edits = slices.Concat(r.move.Edits, edits)
	}
	r.s.AddPlacement(edits)

	warnings := slices.Concat(bound.Warnings, adapted.Warnings, placed.Warnings)
	if reasons := slices.Concat(adapted.TooNew, placed.TooNew); len(reasons) > 0 && r.Target == "" {
		warnings.Addf(diag.OlderBun, model.Source{}, olderBun, strings.Join(reasons, "; "))
	}
	r.s.Warn("hoist", warnings)
	return nil
}
