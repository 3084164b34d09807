package pipeline

import (
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/yarn/bind"
)

// Describe is pkgmeta. It describes what can be reached, and leaves it to Hoist to report what cannot be bound.
func (r *Run) Describe() error { return r.runStages(wsscan, pkgmeta) }

// bindAndDescribe binds all that can be reached, and adds the metadata that the stream lacks for it.
// The two take turns, since the dependencies of a few packages are known only with their metadata.
func (r *Run) bindAndDescribe() error {
	g := r.s.Graph()
	// A stream that has all its metadata needs no settings, so their faults count only later.
	var finder *metadata.Finder
	settings, settingsErr := r.settings()
	if settingsErr == nil {
		finder = metadata.New(g, r.root(), settings, r.Metadata)
		defer finder.Close()
	}
	binder := bind.New(g, adapt.PinnedByEdit)
	r.progress.binder = binder
	for undescribed := binder.Walk(); len(undescribed) > 0; undescribed = binder.Walk() {
		if r.progress.last > pkgmeta {
			if err := binder.Outdated(); err != nil {
				return err
			}
		}
		if settingsErr != nil {
			return settingsErr
		}
		finder.Describe(undescribed)
		r.s.AddMetas(undescribed)
	}
	if finder == nil {
		return nil
	}
	warnings, err := finder.Finish()
	r.s.Warn("pkgmeta", warnings)
	return err
}
