package bind

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
)

const (
	twoPatches   = "%s is patched with %s in one place and with %s in another; Bun has one patch for a version"
	mergePatches = "merge the patches into one that all dependents use, then run `yarn install`"
	widerPatch   = "Yarn patched %s for some dependents only; Bun applies %s for all of them"
)

// patchUses notes with which patches the dependents of each package get it.
type patchUses struct {
	// lists are the distinct lists of patch files.
	lists       map[graph.ID][][]string
	isUnpatched []bool // by package: some dependent gets it without a patch
}

func newPatchUses(packages int) patchUses {
	return patchUses{lists: map[graph.ID][][]string{}, isUnpatched: make([]bool, packages)}
}

func (u patchUses) note(t target) {
	id := t.pkg.ID
	if t.entry == nil || len(t.entry.Patches) == 0 {
		u.isUnpatched[id.Index()] = true
		return
	}
	if !slices.ContainsFunc(u.lists[id], func(list []string) bool { return slices.Equal(list, t.entry.Patches) }) {
		u.lists[id] = append(u.lists[id], t.entry.Patches)
	}
}

// assignPatches gives each package one list of patches, since Bun patches a version everywhere or nowhere.
func (b *Binder) assignPatches(reached []*graph.Package) error {
	var faults diag.Errors
	for _, p := range reached {
		lists := b.patches.lists[p.ID]
		if len(lists) == 0 {
			continue
		}
		p.Patches = lists[0]
		first := strings.Join(lists[0], " and ")
		if len(lists) > 1 {
			second := strings.Join(lists[1], " and ")
			faults = append(faults, diag.Errorf(p.Source(), mergePatches, twoPatches, p.RecordID(), first, second))
		} else if b.patches.isUnpatched[p.ID.Index()] {
			b.warnings.Addf(diag.PatchReach, p.Source(), widerPatch, p.RecordID(), first)
		}
	}
	return faults.Err()
}

// patchPattern keys a patched dependency by its files' paths from the root.
func patchPattern(name, rng string, files []string) pattern {
	inner, _, _ := strings.Cut(specifier.Unpatched(name, rng), "::")
	return pattern{name, "patch\x00" + inner + "\x00" + strings.Join(files, "\x00")}
}

// patchFiles returns the files of a patch: range that is declared in dir, innermost first.
func patchFiles(rng, dir string) []string {
	source, files, ok := specifier.Patch(rng)
	if !ok {
		return nil
	}
	for i, file := range files {
		if rest, inRoot := strings.CutPrefix(file, "~/"); inRoot {
			files[i] = specifier.Join(".", rest)
		} else {
			files[i] = specifier.Join(dir, file)
		}
	}
	_, inner, _ := specifier.Split(source)
	return append(patchFiles(inner, dir), files...)
}
