package pipeline

import (
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/yarn/bind"
)

// A stage is the part of a conversion that one filter adds.
type stage int

const (
	ylparse stage = iota
	wsscan
	pkgmeta
	hoisting
	bunemit
)

// runStages is the whole conversion, in order. It runs the steps of the stages from first to last.
// The findings of usescan, if there are any, are in the stream before hoisting starts.
func (r *Run) runStages(first, last stage) error {
	r.progress = progress{last: last}
	defer r.s.Wait()
	for _, step := range []struct {
		stage stage
		run   func() error
	}{
		{ylparse, r.parseLockfile},
		{wsscan, r.scanUnlessScanned},
		{pkgmeta, r.bindAndDescribe},
		{hoisting, r.decideMove},
		{hoisting, r.finishBinding},
		{hoisting, r.adaptToBun},
		{hoisting, r.placePackages},
		{bunemit, r.checkAndPrint},
	} {
		if step.stage < first || step.stage > last {
			continue
		}
		if err := step.run(); err != nil {
			return err
		}
	}
	return nil
}

// progress is what a step leaves for a later one, besides what it puts into the stream.
type progress struct {
	last     stage
	binder   *bind.Binder
	bound    *bind.Result
	adapted  *adapt.Result
	lockfile []byte
}
