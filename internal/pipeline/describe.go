package pipeline

import (
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/yarn/bind"
)

// Describe is pkgmeta. It describes what can be reached, and leaves it to Hoist to report what cannot be bound.
func (r *Run) Describe() error {
	_, err := r.walk(func(*bind.Binder) error { return nil })
	return err
}

// walk binds all that can be reached, and adds the metadata that the stream lacks for it.
// Before each search for metadata it asks beforeSearch, which can stop it with an error.
func (r *Run) walk(beforeSearch func(*bind.Binder) error) (*bind.Binder, error) {
	if err := r.scanIfNeeded(); err != nil {
		return nil, err
	}
	g := r.s.Graph()
	// A stream that has all its metadata needs no settings, so their faults count only later.
	var finder *metadata.Finder
	settings, settingsErr := r.settings()
	if settingsErr == nil {
		finder = metadata.New(g, r.root(), settings, r.Metadata)
	}
	binder := bind.New(g, adapt.PinnedByEdit)
	for undescribed := binder.Walk(); len(undescribed) > 0; undescribed = binder.Walk() {
		if err := beforeSearch(binder); err != nil {
			return nil, err
		}
		if settingsErr != nil {
			return nil, settingsErr
		}
		finder.Describe(undescribed)
		r.s.AddMetas(undescribed)
	}
	if finder == nil {
		return binder, nil
	}
	warnings, err := finder.Finish()
	r.s.Warn("pkgmeta", warnings)
	return binder, err
}
