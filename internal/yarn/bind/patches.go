package bind

import (
	"slices"
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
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

// assign gives the packages their Patches.
func (u patchUses) assign(packages []*graph.Package) {
	for _, p := range packages {
		if lists := u.lists[p.ID]; lists != nil {
			p.Patches = &graph.Patches{Lists: lists, IsAlsoUnpatched: u.isUnpatched[p.ID.Index()]}
		}
	}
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
