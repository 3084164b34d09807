package metadata

import (
	"cmp"
	"errors"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

const (
	missingMetadata = "no metadata for %s: %s. Unless yarn.lock has them, Bun will link none of their commands, " +
		"will not know their peers, and will install them on every platform"
	optionalIsGone = "no metadata for %s: the registry no longer has %s (%s)"
	skipOptional   = "pass --allow-missing; an install goes on without an optional package, which is mostly for another platform"
	missingHash    = "%s; Bun will not verify %s. Convert again with the registry in reach"
	unverifiedTag  = "GitHub's archive could not be read for %s, so its folder name is derived from the address; " +
		"if the repository was renamed, Bun 1.2 and 1.3 skip the package, and if it is private, no Bun can install it"
	onlyListed = "neither the tarball nor Yarn's copy could be read for %s, and some registries list a version without its " +
		"commands, platforms or install scripts; run `yarn install` and convert again"
)

// A failure is one cause for which packages have no metadata.
type failure struct {
	cause, remedy string
	// isFatal means that --allow-missing does not excuse it.
	isFatal bool
	// isGone means that the registry works, and does not hand out the package.
	isGone bool
}

func (f failure) Error() string { return f.cause }

func isFatal(err error) bool {
	why, _ := errors.AsType[failure](err)
	return why.isFatal
}

// failureOf reduces a job's error to what it has in common with those of other packages.
func (f *Finder) failureOf(j *job) failure {
	if why, ok := errors.AsType[failure](j.err); ok {
		return why
	}
	why := f.remote.Explain(j.Entry, j.err)
	return failure{cause: why.Cause, remedy: why.Remedy, isGone: why.IsGone}
}

// areOptional reports whether an install goes on without the packages: each is for certain platforms, or is only ever
// an optional dependency. Yarn v1 does not record platforms.
func (f *Finder) areOptional(packages []*graph.Package) bool {
	for _, e := range f.graph.AllEdges() {
		isRequired := e.Group != graph.Optional && !e.Group.IsPeer()
		if to := f.graph.Package(e.To); isRequired && slices.Contains(packages, to) && !hasPlatform(to.Entry) {
			return false
		}
	}
	return true
}

func hasPlatform(e *graph.Entry) bool {
	m := e.Manifest()
	return len(m.OS)+len(m.CPU)+len(m.Libc) > 0
}

// Finish returns the warnings, and one error for each cause for which metadata is missing.
func (f *Finder) Finish() (diag.Warnings, error) {
	f.recall()
	var faults diag.Errors
	for why, packages := range f.failed {
		at, ids := listPackages(packages)
		switch {
		case why.isFatal:
			faults = append(faults, diag.Errorf(at, why.remedy, "%s: %s", ids, why.cause))
		case !f.AllowMissing && why.isGone && f.areOptional(packages):
			these := "this optional package"
			if len(packages) > 1 {
				these = "these optional packages"
			}
			faults = append(faults, diag.Errorf(at, skipOptional, optionalIsGone, ids, these, why.cause))
		case !f.AllowMissing:
			remedy := why.remedy + "; or accept the loss with --allow-missing"
			faults = append(faults, diag.Errorf(at, remedy, "no metadata for %s: %s", ids, why.cause))
		default:
			f.warnings.Addf(diag.MissingMetadata, at, missingMetadata, ids, why.cause)
		}
	}
	if len(f.hashless) > 0 {
		reason := "neither the lockfile nor what could be read has a hash"
		if f.Offline && f.isBerry() {
			reason = "Berry keeps no tarball's hash, so hashes are not to be had offline"
		}
		slices.Sort(f.hashless)
		f.warnings.Addf(diag.MissingHash, model.Source{}, missingHash, reason, diag.Some(f.hashless))
	}
	if len(f.onlyListed) > 0 {
		slices.Sort(f.onlyListed)
		f.warnings.Addf(diag.UnverifiedMetadata, model.Source{}, onlyListed, diag.Some(f.onlyListed))
	}
	if len(f.untagged) > 0 {
		slices.Sort(f.untagged)
		f.warnings.Addf(diag.UnverifiedTag, model.Source{}, unverifiedTag, diag.Some(f.untagged))
	}
	slices.SortStableFunc(f.warnings, func(a, b *model.Warning) int {
		return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Message, b.Message))
	})
	return f.warnings, faults.Err()
}

// listPackages returns the first few ids, and where the first of them is locked.
func listPackages(packages []*graph.Package) (first model.Source, some string) {
	sources := make(map[string]model.Source, len(packages))
	var ids []string
	for _, p := range packages {
		id := p.RecordID()
		ids, sources[id] = append(ids, id), p.Source()
	}
	slices.Sort(ids)
	return sources[ids[0]], diag.Some(ids)
}
