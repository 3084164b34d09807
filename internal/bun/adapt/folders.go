package adapt

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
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
		isOurs := filepath.IsLocal(p.Dir()) && !slices.Contains(strings.Split(p.Dir(), "/"), "node_modules")
		_, manifestErr := os.Stat(filepath.Join(dir, "package.json"))
		switch {
		case isOurs && (isFolder || os.IsNotExist(err)):
			a.addPlaceholder(p, isFolder, manifestErr == nil)
		case !isFolder || filepath.IsLocal(p.Dir()):
			a.makeOptional(p)
		}
	}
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

// makeOptional lets the install go on without a link whose folder we cannot make.
func (a *adapter) makeOptional(p *stream.Package) {
	for _, e := range a.Edges {
		if e.To != p.ID || e.Group != model.Prod && e.Group != model.Dev {
			continue
		}
		from := a.Packages.Get(e.From)
		if from.Workspace == nil {
			e.Group = model.Optional
			continue
		}
		a.out.Warnings.Addf(diag.MissingFolder, from.SourceOf(e.Name),
			"%s links to %s, and Bun fails the install unless that is a folder. Make the folder first, or move the dependency to optionalDependencies",
			e.Name, p.Dir())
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
