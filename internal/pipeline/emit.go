package pipeline

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/project/decide"
	"yarn2bun/internal/project/edit"
	"yarn2bun/pkg/model"
)

const (
	placedAgain = "the stream was placed for Bun %s, so its edges and keys are made again for %s; " +
		"give --bun to hoist to keep edits to them"
	needsEdits = "bun.lock needs %s to the project, which `yarn2bun --fix` makes"
	needsEdit  = "bun.lock needs %s: %s. `yarn2bun %s` makes the edit"
)

// Emit is bunemit. It returns the text of bun.lock, and the graph that it shows.
func (r *Run) Emit() ([]byte, *graph.Graph, error) {
	first := bunemit
	if r.warnOfOtherTarget() {
		first, r.Metadata.Offline = wsscan, true
	}
	if err := r.runStages(first, bunemit); err != nil {
		return nil, nil, err
	}
	return r.progress.lockfile, r.s.Graph(), nil
}

// checkAndPrint checks every edge at every key, and every entry, while it prints. A fault discards the text.
func (r *Run) checkAndPrint() error {
	g, target, err := r.placedGraph()
	if err != nil {
		return err
	}
	checked := parallel.Start(func() (struct{}, error) {
		if err := hoist.Verify(g); err != nil {
			return struct{}{}, err
		}
		return struct{}{}, bunlock.Validate(g, target)
	})
	text := bunlock.Print(g, target)
	if _, err := checked(); err != nil {
		return err
	}
	r.progress.lockfile, err = r.revealLockfile(text)
	return err
}

// warnOfOtherTarget reports whether the user asks for another Bun than the stream was placed for.
func (r *Run) warnOfOtherTarget() bool {
	placedFor, isPlaced := r.s.PlacedFor()
	if !isPlaced || r.Target == "" || string(r.Target) == placedFor {
		return false
	}
	var warnings diag.Warnings
	warnings.Addf(diag.PlacedAgain, model.Source{}, placedAgain, placedFor, r.Target)
	r.s.Warn("bunemit", warnings)
	return true
}

// placedGraph returns the graph with its edges and keys, which are not verified yet, and the Bun that it is for.
func (r *Run) placedGraph() (*graph.Graph, release.Target, error) {
	g, err := r.s.PlacedUnverified()
	if err != nil {
		return nil, "", err
	}
	g.Settings = decide.SettingsAfter(*r.s.Settings, r.s.Edits)
	target, err := release.ParseTarget(g.Layout.Bun)
	if err != nil {
		return nil, "", diag.Errorf(model.Source{}, "correct the layout record", "%v", err)
	}
	return g, target, nil
}

// WarnOfEdits adds a warning for each edit that the project still needs, or just one if the caller shows them.
func (r *Run) WarnOfEdits(areShown bool) {
	var warnings diag.Warnings
	flag := "--fix"
	if len(r.s.Findings) > 0 {
		flag = "--switch"
	}
	if areShown && len(r.s.Edits) > 0 {
		warnings.Addf(diag.NeedsEdit, model.Source{}, needsEdits, diag.Count(len(r.s.Edits), "edit"))
	} else {
		for _, e := range r.s.Edits {
			warnings.Addf(diag.NeedsEdit, model.Source{File: e.File}, needsEdit, edit.Describe(e), e.Reason, flag)
		}
	}
	r.s.Warn("bunemit", warnings)
}
