package check

import (
	"slices"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// checkExtensions is for Bun 1.4 and later, which apply the packageExtensions of package.json to each registry
// package of bun.lock. They refuse the file if that adds anything, or if it no longer adds what the file says it did.
func (f *frozenInstall) checkExtensions() {
	if f.target.IsOld() {
		return
	}
	for _, extension := range f.Settings.BunExtensions {
		for _, p := range f.extendedBy(extension) {
			f.checkExtended(p, extension)
		}
	}
	for _, recorded := range f.lock.Extensions {
		if !f.isStillAdded(recorded) {
			f.refusef(Extensions, Difference{Package: recorded.Package, Name: recorded.Name, Line: recorded.Line},
				"bun.lock says that packageExtensions add %s to %s, and those of package.json do not", recorded.Name, recorded.Package)
		}
	}
}

// extendedBy returns the packages of bun.lock that an extension selects, each once.
func (f *frozenInstall) extendedBy(extension model.Extension) (selected []*bunlock.Package) {
	name, text, _ := specifier.Split(extension.Selector)
	rng := semver.ParseRange(text)
	for _, p := range f.copies[name] {
		isRepeated := slices.ContainsFunc(selected, func(other *bunlock.Package) bool { return other.Source == p.Source })
		if !isRepeated && rng.Spans(semver.ParseLoose(p.Source)) {
			selected = append(selected, p)
		}
	}
	return selected
}

// checkExtended finds what an extension would add to a package. A name that it has in any group is not added again.
func (f *frozenInstall) checkExtended(p *bunlock.Package, extension model.Extension) {
	listed := allDependencies(&p.Manifest)
	for _, dep := range allDependencies(&extension.Manifest) {
		if !has(listed, dep.Name) {
			f.refusef(Extensions, about(p, dep), "packageExtensions add %s to %s, and bun.lock lacks it", dep.Name, label(p))
		}
	}
	for _, name := range extension.OptionalPeers {
		isNew := !has(listed, name) && !has(extension.PeerDependencies, name)
		if isNew || has(requiredPeers(&p.Manifest), name) {
			f.refusef(Extensions, about(p, model.Pair{Name: name}),
				"packageExtensions make %s an optional peer of %s, and bun.lock does not", name, label(p))
		}
	}
}

// isStillAdded reports whether package.json has an extension that gives a package the dependency that bun.lock records.
func (f *frozenInstall) isStillAdded(recorded bunlock.Extension) bool {
	for _, extension := range f.Settings.BunExtensions {
		for _, p := range f.extendedBy(extension) {
			lockedRange, isListed := allDependencies(&p.Manifest).Get(recorded.Name)
			if label(p) != recorded.Package || !isListed {
				continue
			}
			added, isAdded := allDependencies(&extension.Manifest).Get(recorded.Name)
			if isAdded && sameRange(recorded.Name, added, lockedRange) || slices.Contains(extension.OptionalPeers, recorded.Name) {
				return true
			}
		}
	}
	return false
}
