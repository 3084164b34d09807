package adapt

import (
	"os"
	"path"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

const (
	missingFolder = "%s links to %s, which is no folder, so Bun fails the install. Make the folder, or remove the dependency"
	// placeholderManifest is the package.json that we put into a linked folder that has none.
	placeholderManifest = "{}\n"
	placeholderText     = "A link: dependency leads to this folder, so Bun needs it to exist.\n"
)

// fillLinkedFolders deals with links that lead nowhere. Yarn makes such a link, which is a common way
// to keep a dependency out, and Bun fails the install.
func fillLinkedFolders(p *project) (f findings) {
	for link := range p.described {
		if link.Kind != model.KindLink {
			continue
		}
		dependencies := p.dependenciesOn(link)
		if len(dependencies) == 0 {
			continue
		}
		info, err := os.Stat(p.onDisk(link.Dir()))
		isFolder := err == nil && info.IsDir()
		_, installed, isInModules := strings.Cut("/"+link.Dir(), "/node_modules/")
		switch {
		case isInModules && p.installs(installed): // the install makes this folder
		case isInModules || err == nil && !isFolder:
			dropLink(&f, dependencies)
		case filepath.IsLocal(link.Dir()):
			p.addPlaceholder(&f, link.Dir(), isFolder)
		case !isFolder:
			warnOfMissingFolder(&f, dependencies...)
		}
	}
	return f
}

func (p *project) dependenciesOn(pkg *graph.Package) (dependencies []dependency) {
	for _, e := range p.Graph.AllEdges() {
		if e.To == pkg.ID {
			dependencies = append(dependencies, p.dependency(e))
		}
	}
	return dependencies
}

// onDisk returns the file name for a path that is absolute or starts at the root.
func (p *project) onDisk(name string) string {
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(p.Dir, name)
}

// installs reports whether a path below node_modules starts with the name of a dependency.
func (p *project) installs(below string) bool {
	levels := specifier.Levels(below)
	for _, e := range p.Graph.AllEdges() {
		if len(levels) > 0 && p.Graph.NameOf(e) == levels[0] {
			return true
		}
	}
	return false
}

// addPlaceholder asks for the file that Bun needs in a linked folder. Old Bun copies the folder as a package.
func (p *project) addPlaceholder(f *findings, dir string, isFolder bool) {
	manifest := path.Join(dir, "package.json")
	_, err := os.Stat(p.onDisk(manifest))
	switch {
	case p.Target.IsOld() && err != nil:
		f.write(manifest, placeholderManifest, "Bun "+string(p.Target)+" needs a package.json in a linked folder; commit this one")
	case !isFolder:
		f.write(path.Join(dir, ".gitkeep"), placeholderText, "Bun cannot link to a folder that does not exist; commit this one")
	}
}

// dropLink leaves out a link that can never lead to a folder, such as link:/dev/null. As under Yarn, nothing is found
// there. A workspace's own dependency has to stay, since Bun reads it from package.json.
func dropLink(f *findings, dependencies []dependency) {
	for _, d := range dependencies {
		if d.from.Workspace == nil {
			f.removed = append(f.removed, *d.Edge)
		} else {
			warnOfMissingFolder(f, d)
		}
	}
}

func warnOfMissingFolder(f *findings, dependencies ...dependency) {
	for _, d := range dependencies {
		if !d.Group.IsPeer() {
			f.warnings.Addf(diag.MissingFolder, d.from.SourceOf(d.name), missingFolder, d.name, d.to.Dir())
		}
	}
}
