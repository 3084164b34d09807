package pipeline

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/bunconfig"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

const unreadableBunfig = "this line is not UTF-8 text, for which Bun 1.5 refuses the whole file; save it as UTF-8"

// readdress applies --relocate to the entries of a lockfile, and conceals what is private in their addresses.
func (r *Run) readdress(entries []*graph.Entry) {
	r.Relocations.ApplyToEntries(entries)
	hasAddress := func(e *graph.Entry) bool { return e.Kind == model.KindRegistry && e.Resolved != "" }
	if !slices.ContainsFunc(entries, hasAddress) {
		return
	}
	if settings, err := r.settings(); err == nil { // wsscan reports their faults
		settings.ConcealEntries(entries)
	}
}

// addBunSettings completes the settings record with what Bun reads, and with where that falls short of Yarn's settings.
func (r *Run) addBunSettings(record *model.Settings, yarn *config.Config) (warnings diag.Warnings, err error) {
	bun, err := bunconfig.Load(r.root())
	if err != nil {
		return nil, err
	}
	record.BunIgnoresWorkspaces = bun.IgnoresWorkspaces
	record.UnknownToBun = bun.Gaps(yarn, r.s.Entries)
	if bun.LegacyLine > 0 {
		warnings.Addf(diag.UnreadableBunfig, model.Source{File: bunconfig.Bunfig, Line: bun.LegacyLine}, unreadableBunfig)
	}
	return warnings, nil
}
