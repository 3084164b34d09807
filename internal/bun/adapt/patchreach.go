package adapt

import (
	"strings"

	"yarn2bun/internal/base/diag"
)

const (
	twoPatches   = "%s is patched with %s in one place and with %s in another; Bun has one patch for a version"
	mergePatches = "merge the patches into one that all dependents use, then run `yarn install`"
	widerPatch   = "Yarn patched %s for some dependents only; Bun applies %s for all of them"
)

// checkPatchReach finds the versions that Yarn patches in more than one way. Bun patches a version everywhere or nowhere.
func checkPatchReach(p *project) (f findings) {
	for pkg := range p.described {
		if pkg.Patches == nil {
			continue
		}
		lists := pkg.Patches.Lists
		first := strings.Join(lists[0], " and ")
		if len(lists) > 1 {
			second := strings.Join(lists[1], " and ")
			f.faults = append(f.faults, diag.Errorf(pkg.Source(), mergePatches, twoPatches, pkg.RecordID(), first, second))
		} else if pkg.Patches.IsAlsoUnpatched {
			f.warnings.Addf(diag.PatchReach, pkg.Source(), widerPatch, pkg.RecordID(), first)
		}
	}
	return f
}
