package adapt

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// fillLinkedFolders deals with links that lead nowhere. Yarn makes such a link, which is a common way
// to keep a dependency out, and Bun fails the install.
func (a *adapter) fillLinkedFolders() {
	for _, p := range a.Packages.All {
		if p.Kind != model.KindLink || p.Meta == nil || !slices.ContainsFunc(a.Edges, func(e *model.Edge) bool { return e.To == p.ID }) {
			continue
		}
		dir := filepath.FromSlash(p.Dir())
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(a.Root, dir)
		}
		info, err := os.Stat(dir)
		isFolder := err == nil && info.IsDir()
		_, manifestErr := os.Stat(filepath.Join(dir, "package.json"))
		_, installed, isInModules := strings.Cut("/"+p.Dir(), "/node_modules/")
		switch {
		case isInModules && a.installs(installed): // the install makes this folder
		case isInModules || err == nil && !isFolder:
			a.dropLink(p)
		case filepath.IsLocal(p.Dir()):
			a.addPlaceholder(p, isFolder, manifestErr == nil)
		case !isFolder:
			a.warnOfMissingFolder(p)
		}
	}
}

// installs reports whether a path below node_modules starts with the name of a dependency.
func (a *adapter) installs(below string) bool {
	levels := specifier.Levels(below)
	return len(levels) > 0 && slices.ContainsFunc(a.Edges, func(e *model.Edge) bool { return e.Name == levels[0] })
}

// addPlaceholder asks for the file that Bun needs in a linked folder. Old Bun copies the folder as a package.
func (a *adapter) addPlaceholder(p *stream.Package, isFolder, hasManifest bool) {
	switch {
	case a.Target.IsOld() && !hasManifest:
		reason := "Bun " + string(a.Target) + " needs a package.json in a linked folder; commit this one"
		a.edit(path.Join(p.Dir(), "package.json"), jsonio.Quote("{}\n"), reason)
	case !isFolder:
		const text = "A link: dependency leads to this folder, so Bun needs it to exist.\n"
		a.edit(path.Join(p.Dir(), ".gitkeep"), jsonio.Quote(text), "Bun cannot link to a folder that does not exist; commit this one")
	}
}

// dropLink leaves out a link that can never lead to a folder, such as link:/dev/null. As under Yarn, nothing is found there.
// A workspace's own dependency has to stay, since Bun reads it from package.json.
func (a *adapter) dropLink(p *stream.Package) {
	a.Edges = slices.DeleteFunc(a.Edges, func(e *model.Edge) bool { return e.To == p.ID && a.Packages.Get(e.From).Workspace == nil })
	a.warnOfMissingFolder(p)
}

func (a *adapter) warnOfMissingFolder(p *stream.Package) {
	for _, e := range a.Edges {
		if e.To == p.ID && !e.Group.IsPeer() {
			a.out.Warnings.Addf(diag.MissingFolder, a.Packages.Get(e.From).SourceOf(e.Name),
				"%s links to %s, which is no folder, so Bun fails the install. Make the folder, or remove the dependency", e.Name, p.Dir())
		}
	}
}

// warnOfYarnFolder names the packages that live in .yarn, which goes away with Yarn.
func (a *adapter) warnOfYarnFolder(p *stream.Package) {
	isPath := p.Dir() != "" || p.Kind == model.KindLocalTarball
	if isPath && p.Workspace == nil && strings.HasPrefix(p.Entry.Resolved, ".yarn/") {
		a.out.Warnings.Addf(diag.PathIntoYarn, p.Source(),
			"%s is installed from %s. Move that out of .yarn and run `yarn install` before you convert, or keep it when you delete .yarn", p.Name, p.Entry.Resolved)
	}
}
