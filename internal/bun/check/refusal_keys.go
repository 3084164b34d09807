package check

import (
	"slices"

	"yarn2bun/pkg/model"
)

// checkKeys finds the required dependencies that have no key. Bun looks at every entry, also one that nothing reaches.
func (f *frozenInstall) checkKeys() {
	sites := workspaceSites(f.lock)
	for _, at := range f.lock.Tree.Places {
		if at.Held.Kind != model.KindWorkspace {
			sites = append(sites, site{at.Held, at})
		}
	}
	for _, s := range sites {
		required := slices.Concat(s.Dependencies, s.DevDependencies)
		if f.target.IsOld() {
			required = append(required, requiredPeers(&s.Manifest)...)
		}
		for _, dep := range required {
			if s.find(dep.Name) == nil {
				f.refusef(NoKey, about(s.Package, dep), "%s needs %s, which has no key that it can reach", describe(s.Package), dep.Name)
			}
		}
	}
}

// checkUnusedEntries is for old Bun. It numbers the packages in the order of the file, drops those that nothing
// reaches, and then takes any package whose number is beyond the new count for a new one. So an unused package
// does no harm only if no used one comes after it.
func (f *frozenInstall) checkUnusedEntries() {
	if !f.target.IsOld() {
		return
	}
	isUsed := labels(f.installed)
	numbered := map[string]bool{}
	var unused []Difference
	for _, p := range f.lock.Packages {
		id := label(p)
		if p.Kind == model.KindWorkspace || numbered[id] {
			continue
		}
		numbered[id] = true
		if !isUsed[id] {
			unused = append(unused, Difference{Package: id, Key: p.Key, Line: p.Line})
			continue
		}
		for _, entry := range unused {
			f.refusef(UnusedEntry, entry, "nothing depends on %s at the key %q", entry.Package, entry.Key)
		}
		unused = nil
	}
}

// checkLinks is for old Bun, which loads a link to a folder but then looks for a globally linked package.
func (f *frozenInstall) checkLinks() {
	for _, s := range f.installed {
		if s.Kind == model.KindLink && f.target.IsOld() {
			f.refusef(Link, about(s.Package, model.Pair{}), "%s is a link to a folder", label(s.Package))
		}
	}
}
