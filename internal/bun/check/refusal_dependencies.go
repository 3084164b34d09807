package check

import (
	"slices"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A workspace is one of the project's, with its site in bun.lock.
type workspace struct {
	*model.Workspace
	locked site
}

// A declared dependency is one in a workspace's package.json.
type declared struct {
	model.Pair
	// field is the group that has it, such as "devDependencies".
	field string
	// lockedRange is what bun.lock has in the same group, if isListed.
	lockedRange string
	isListed    bool
}

func (d declared) isChanged() bool { return !d.isListed || !sameRange(d.Name, d.Value, d.lockedRange) }

// dependencies returns the workspace's regular dependencies. Of a name that is also optional, only that one counts.
func (w workspace) dependencies() (list []declared) {
	add := func(field string, inProject, inLockfile model.Pairs) {
		for _, dep := range inProject {
			lockedRange, isListed := inLockfile.Get(dep.Name)
			if isListed || field == optionalField || !has(w.OptionalDependencies, dep.Name) {
				list = append(list, declared{dep, field, lockedRange, isListed})
			}
		}
	}
	add("dependencies", w.Dependencies, w.locked.Dependencies)
	add("devDependencies", w.DevDependencies, w.locked.DevDependencies)
	add(optionalField, w.OptionalDependencies, w.locked.OptionalDependencies)
	return list
}

// isPeerChanged reports whether bun.lock does not list one of the workspace's peers as it is declared.
func (w workspace) isPeerChanged(peer model.Pair) bool {
	lockedRange, isListed := w.locked.PeerDependencies.Get(peer.Name)
	isOptional, wasOptional := slices.Contains(w.OptionalPeers, peer.Name), slices.Contains(w.locked.OptionalPeers, peer.Name)
	return !isListed || !sameRange(peer.Name, peer.Value, lockedRange) || isOptional != wasOptional
}

// isChangedMember reports whether the workspace is a member in which Bun finds any dependency changed, added or
// removed. Bun then looks at all of the member's dependencies again, which it does not do for the root.
func (w workspace) isChangedMember() bool {
	declaredNow := allDependencies(&w.Manifest)
	isRemoved := func(dep model.Pair) bool {
		return !has(declaredNow, dep.Name) && !slices.Contains(w.OptionalPeers, dep.Name)
	}
	switch {
	case w.ID == model.RootID:
		return false
	case slices.ContainsFunc(w.dependencies(), declared.isChanged), slices.ContainsFunc(w.PeerDependencies, w.isPeerChanged):
		return true
	}
	return slices.ContainsFunc(allDependencies(&w.locked.Manifest), isRemoved)
}

const optionalField = "optionalDependencies"

// checkDependencies compares what each package.json declares with what bun.lock says that it does.
func (f *frozenInstall) checkDependencies() {
	sites := workspaceSites(f.lock)
	asDeclared := slices.Clone(sites)
	var workspaces []workspace
	for _, w := range f.Workspaces {
		if i := slices.Index(f.lock.Workspaces, f.lockedWorkspace(w)); i >= 0 {
			workspaces = append(workspaces, workspace{w, sites[i]})
			asDeclared[i].Package = &bunlock.Package{Entry: sites[i].Entry, Manifest: w.Manifest}
		}
	}
	wasInstalled, willBeInstalled := labels(f.installed), labels(reach(asDeclared))
	for _, p := range f.lock.Packages {
		if p.Kind == model.KindWorkspace {
			wasInstalled[label(p)], willBeInstalled[label(p)] = true, true
		}
	}
	for _, w := range workspaces {
		f.checkDeclared(w, wasInstalled)
		f.checkPeers(w)
		for _, dep := range allDependencies(&w.locked.Manifest) {
			held := w.locked.find(dep.Name)
			if held != nil && !willBeInstalled[label(held)] {
				f.refusef(Dependencies, about(w.locked.Package, dep), "%s does not have %s, as bun.lock says", w.File, dep.Name)
			}
		}
	}
}

// checkDeclared finds the dependencies that Bun resolves again with another result, and those outside their range.
func (f *frozenInstall) checkDeclared(w workspace, isInstalled map[string]bool) {
	resolvesAll := f.target.IsOld() && w.isChangedMember()
	for _, dep := range w.dependencies() {
		held, subject := w.locked.find(dep.Name), about(w.locked.Package, dep.Pair)
		r := request{from: w.locked.Package, name: dep.Name, rng: dep.Value, keepsLocked: dep.isListed && !f.target.IsOld()}
		r.needsEdit = f.needsEdit(w.File, dep.field, dep.Name)
		switch {
		case dep.isChanged():
			if held == nil || !isInstalled[label(held)] || !f.resolvesTo(r, held) {
				f.refusef(Dependencies, subject, "in the %s of %s, %s is %q, and bun.lock has %s",
					dep.field, w.File, dep.Name, dep.Value, quotedOr(dep.lockedRange, dep.isListed, "no such dependency"))
			}
		case held == nil:
		case f.isOutOfRange(w, dep, held):
			f.refusef(OutOfRange, subject, "%s wants %s@%s, and bun.lock has %s", w.File, dep.Name, dep.Value, label(held))
		case dep.Value == "" && held.Kind == model.KindWorkspace && f.target.IsOld() && w.ID != model.RootID:
			f.refusef(Dependencies, subject, "Bun reads the empty range of %s in %s as a tag, and asks the registry", dep.Name, w.File)
		case !f.hasVersionRange(r):
		// The edit that old Bun needs for a version range is there because it takes the member for changed.
		case resolvesAll, r.needsEdit && f.target.IsOld(), f.changesLink(r, held):
			if !f.resolvesTo(r, held) {
				f.refusef(Dependencies, subject, "Bun would not give %s the %s of bun.lock for %s@%s",
					w.File, label(held), dep.Name, dep.Value)
			}
		}
	}
}

// changesLink reports whether Bun resolves an unchanged dependency again because it has, or could have, a member.
func (f *frozenInstall) changesLink(r request, held *bunlock.Package) bool {
	name, rng := specifier.Unalias(r.name, r.rng)
	return held.Kind == model.KindWorkspace || f.linkedMember(name, semver.ParseRange(rng)) != nil
}

// isOutOfRange is the rule of Bun 1.4 and later that a workspace's dependency must be locked within its range.
// It does not hold for a prerelease, or for a name that is optional or overridden. Of two ranges, one is enough.
func (f *frozenInstall) isOutOfRange(w workspace, dep declared, held *bunlock.Package) bool {
	version := semver.Parse(held.Source)
	if f.target.IsOld() || version == nil || version.Prerelease() != "" || dep.field == optionalField {
		return false
	}
	if len(release.NewOverrides(f.overrides)[dep.Name]) > 0 { // any rule for the name, whether or not it applies
		return false
	}
	for _, other := range regular(&w.Manifest) {
		if other.Name != dep.Name {
			continue
		}
		expanded, _ := specifier.Catalog(f.catalogs, other.Name, other.Value)
		name, text := specifier.Unalias(other.Name, expanded)
		rng := semver.ParseRange(release.ReadRange(specifier.Plain(text)))
		if name != held.Name || rng == nil || rng.Contains(version) {
			return false
		}
	}
	return true
}

// checkPeers finds the peers for which Bun would add a key, because they or their member have changed.
// It leaves a peer with a copy outside its range, unless bun.lock has a better one elsewhere.
func (f *frozenInstall) checkPeers(w workspace) {
	isMemberChanged := w.isChangedMember()
	for _, peer := range requiredPeers(&w.Manifest) {
		if has(regular(&w.Manifest), peer.Name) || !isMemberChanged && !w.isPeerChanged(peer) {
			continue
		}
		rng := semver.ParseRange(peer.Value)
		isInRange := func(p *bunlock.Package) bool { return admits(rng, p.Source) }
		switch held := w.locked.find(peer.Name); {
		case held == nil:
			f.refusef(Dependencies, about(w.locked.Package, peer), "Bun would install the peer %s of %s", peer.Name, w.File)
		case has(regular(&f.Workspaces[0].Manifest), peer.Name): // the root's own copy meets any peer
		case held.Kind == model.KindRegistry && !isInRange(held) && slices.ContainsFunc(f.copies[peer.Name], isInRange):
			f.refusef(Dependencies, about(w.locked.Package, peer), "Bun would give %s another copy of its peer %s", w.File, peer.Name)
		}
	}
}
