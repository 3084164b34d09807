package check

import (
	"slices"
	"strconv"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

const sidesDiffer = "%s is %s in package.json, and %s in bun.lock"

// checkOverrides compares the overrides. To Bun 1.4 and later any difference counts, even in a rule that nothing uses.
// On a difference, old Bun resolves again each dependency whose name has a rule on either side.
func (f *frozenInstall) checkOverrides() {
	differences := f.compareOverrides()
	if !f.target.IsOld() {
		f.refusals = append(f.refusals, differences...)
		return
	}
	if len(differences) == 0 {
		return
	}
	hasRule := map[string]bool{}
	for _, rule := range f.overrides {
		hasRule[rule.Selector] = true
	}
	for _, rule := range f.lock.Overrides {
		hasRule[rule.Selector] = true
	}
	f.resolveAgain(Overrides, func(dep model.Pair) bool { return hasRule[dep.Name] })
}

// compareOverrides returns a refusal for each rule that is not the same on both sides.
func (f *frozenInstall) compareOverrides() (differences []Difference) {
	differ := func(rule model.Rule, declared, locked string) {
		name := rule.Selector
		if rule.Parent != "" {
			name = rule.Parent + " > " + name
		}
		subject := Difference{Name: name, Line: rule.Line}
		differences = append(differences, newRefusal(Overrides, subject, sidesDiffer, name, declared, locked))
	}
	isLocked := make([]bool, len(f.overrides))
	for _, locked := range f.lock.Overrides {
		i := slices.IndexFunc(f.overrides, func(rule model.Rule) bool {
			// A rule with a range counts as that only inside an object.
			lacksScope := locked.IsPlain && f.target.IsScoped(rule)
			return rule.Parent == locked.Parent && rule.Selector == locked.Selector && !lacksScope
		})
		if i < 0 {
			differ(locked.Rule, "absent", strconv.Quote(locked.Value))
			continue
		}
		isLocked[i] = true
		if name, _, _ := specifier.Split(locked.Selector); !sameRange(name, f.overrides[i].Value, locked.Value) {
			differ(locked.Rule, strconv.Quote(f.overrides[i].Value), strconv.Quote(locked.Value))
		}
	}
	for i, rule := range f.overrides {
		if !isLocked[i] {
			rule.Line = 0 // it is not one of bun.lock
			differ(rule, strconv.Quote(rule.Value), "absent")
		}
	}
	return differences
}

// checkCatalogs compares the catalogs. Bun 1.4 and later allow only one difference: bun.lock may lack an entry that
// nothing uses. On any difference, old Bun resolves again each dependency that refers to a catalog.
func (f *frozenInstall) checkCatalogs() {
	var differences []Difference
	isDifferent := false
	compare := func(catalog model.Catalog, entry model.Pair, isFromLockfile bool) {
		reference := "catalog:" + catalog.Name
		declared, isDeclared := specifier.Catalog(f.catalogs, entry.Name, reference)
		locked, isLocked := specifier.Catalog(f.lock.Catalogs, entry.Name, reference)
		if isDeclared && isLocked && (!isFromLockfile || sameRange(entry.Name, declared, locked)) {
			return
		}
		isDifferent = true
		if isLocked || f.usesCatalogEntry(catalog.Name, entry.Name) {
			differences = append(differences, newRefusal(Catalogs, Difference{Name: entry.Name, Range: reference},
				sidesDiffer, entry.Name+"@"+reference, quotedOr(declared, isDeclared, "absent"), quotedOr(locked, isLocked, "absent")))
		}
	}
	for i, catalog := range slices.Concat(f.lock.Catalogs, f.catalogs) {
		for _, entry := range catalog.Ranges {
			compare(catalog, entry, i < len(f.lock.Catalogs))
		}
	}
	if !f.target.IsOld() {
		f.refusals = append(f.refusals, differences...)
	} else if isDifferent {
		f.resolveAgain(Catalogs, func(dep model.Pair) bool { return specifier.Protocol(dep.Value) == "catalog" })
	}
}

// usesCatalogEntry reports whether a workspace or an override of bun.lock refers to an entry of a catalog.
func (f *frozenInstall) usesCatalogEntry(catalog, name string) bool {
	only := []model.Catalog{{Name: catalog, Ranges: model.Pairs{{Name: name}}}}
	refers := func(dep model.Pair) bool {
		_, isFound := specifier.Catalog(only, dep.Name, dep.Value)
		return isFound && specifier.Protocol(dep.Value) == "catalog"
	}
	for _, w := range f.lock.Workspaces {
		if slices.ContainsFunc(allDependencies(&w.Manifest), refers) {
			return true
		}
	}
	return slices.ContainsFunc(f.lock.Overrides, func(rule bunlock.Override) bool {
		overridden, _, _ := specifier.Split(rule.Selector)
		return refers(model.Pair{Name: overridden, Value: rule.Value})
	})
}

// resolveAgain finds, among the dependencies that isAffected selects, those for which old Bun would choose otherwise.
func (f *frozenInstall) resolveAgain(cause Cause, isAffected func(model.Pair) bool) {
	for _, s := range f.installed {
		for _, dep := range regular(&s.Manifest) {
			held := s.find(dep.Name)
			if held == nil || !isAffected(dep) {
				continue
			}
			r := request{from: s.Package, name: dep.Name, rng: dep.Value}
			if _, rng := f.wanted(r); !f.resolvesTo(r, held) {
				f.refusef(cause, about(s.Package, dep),
					"package.json gives %s the range %q for %s, and Bun would not choose the %s of bun.lock",
					describe(s.Package), rng, dep.Name, label(held))
			}
		}
	}
}

// checkPatchFiles finds the patches of package.json that are not there. Bun reads each, also one for no package.
// It does not mind what the "patchedDependencies" of bun.lock says.
func (f *frozenInstall) checkPatchFiles() {
	if !f.hasFile(rootManifest) {
		return // a saved stream, away from its project
	}
	for _, patch := range f.Settings.PatchedDependencies {
		if !f.hasFile(patch.Value) {
			f.refusef(PatchFile, Difference{Package: patch.Name}, "the patch %s of %s is not a file", patch.Value, patch.Name)
		}
	}
}
