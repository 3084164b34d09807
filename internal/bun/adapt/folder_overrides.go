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
func refuseFolderOverrides(p *project, overrides []model.Rule) (f findings) {
	for _, rule := range overrides {
		_, dir, isPath := specifier.Path(rule.Value)
		if !isPath || specifier.IsArchive(dir) || p.Graph.WorkspaceAt(specifier.Join(".", dir)) != nil {
			continue
		}
		name := overriddenName(rule)
		switch {
		case !p.hasFiles(dir) && !p.isListedTwice(name), p.isAtMostRootsDependency(name):
		case p.Target.IsOld():
			problem := diag.Errorf(p.root.Source(), packFolder, folderOverride, name, dir, p.Target)
			f.refuse(problem, "resolutions lead to a folder, which Bun "+string(p.Target)+" cannot install")
		default:
			f.noteTooNew("an override leads to a folder")
		}
	}
	return f
}

// isAtMostRootsDependency reports whether no edge has a name, or just one of the root.
func (p *project) isAtMostRootsDependency(name string) bool {
	count := 0
	for from, e := range p.Graph.AllEdges() {
		if p.Graph.NameOf(e) != name {
			continue
		}
		count++
		if from != p.root || count > 1 {
			return false
		}
	}
	return true
}

// isListedTwice reports whether a workspace has a name in two groups.
// Old Bun then writes its key twice, even for an empty folder.
func (p *project) isListedTwice(name string) bool {
	return slices.ContainsFunc(p.declared, func(d dependency) bool { return d.name == name && timesListed(d.from, name) > 1 })
}

// hasFiles reports whether a folder has more than a placeholder.
func (p *project) hasFiles(dir string) bool {
	entries, _ := os.ReadDir(p.onDisk(dir))
	manifest, _ := os.ReadFile(filepath.Join(p.onDisk(dir), "package.json"))
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		isPlaceholder := e.Name() == ".gitkeep" || e.Name() == "package.json" && string(manifest) == placeholderManifest
		return !isPlaceholder
	})
}
