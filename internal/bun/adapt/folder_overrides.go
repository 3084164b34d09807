package adapt

import (
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

const (
	folderOverride = "the resolution of %s leads to the folder %s, for which Bun %s installs nothing or writes a broken lockfile"
	packFolder     = "use a later Bun, or resolve it to a tarball from `yarn pack` and run `yarn install`"
)

// refuseFolderOverrides finds the overrides with a folder that old Bun gets wrong. It looks for the folder inside
// the package that depends on it. That does no harm for an empty folder, which only keeps a dependency out.
func (a *adapter) refuseFolderOverrides() {
	for _, rule := range a.out.Layout.Overrides {
		_, dir, isPath := specifier.Path(rule.Value)
		if !isPath || specifier.IsArchive(dir) || a.Packages.Get("workspace:"+specifier.Join(".", dir)) != nil || !a.hasFiles(dir) {
			continue
		}
		name, _, _ := specifier.Split(rule.Selector)
		var reached []*model.Edge
		for _, e := range a.Edges {
			if e.Name == name {
				reached = append(reached, e)
			}
		}
		switch {
		case len(reached) == 0 || len(reached) == 1 && reached[0].From == model.RootID:
		case a.Target.IsOld():
			a.faults = append(a.faults, diag.Errorf(a.root.Source(), packFolder, folderOverride, name, dir, a.Target))
		default:
			a.tooNew("an override leads to a folder")
		}
	}
}

// hasFiles reports whether a folder has more than a placeholder.
func (a *adapter) hasFiles(dir string) bool {
	if dir = filepath.FromSlash(dir); !filepath.IsAbs(dir) {
		dir = filepath.Join(a.Root, dir)
	}
	entries, _ := os.ReadDir(dir)
	manifest, _ := os.ReadFile(filepath.Join(dir, "package.json"))
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return e.Name() != ".gitkeep" && (e.Name() != "package.json" || string(manifest) != "{}\n")
	})
}
