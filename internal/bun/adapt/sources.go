package adapt

import (
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

const (
	inYarnFolder = "%s is installed from %s. Move that out of .yarn and run `yarn install` before you convert, " +
		"or keep it when you delete .yarn"
	unlockedDevDependencies = "Yarn did not lock the devDependencies of %s; a `bun install` without --frozen-lockfile adds them"
	takenForRepository      = "Bun %s takes the URL of %s for a git repository"
	downloadTarball         = "download the tarball, depend on it with file:, then run `yarn install`"
)

// checkSources finds the packages that come from a place which some Bun treats otherwise than Yarn. No edit helps here.
func checkSources(p *project) (f findings) {
	for pkg := range p.described {
		source := pkg.Entry.Resolved
		if pkg.IsAtPath() && strings.HasPrefix(source, ".yarn/") {
			f.warnings.Addf(diag.PathIntoYarn, pkg.Source(), inYarnFolder, pkg.Name, source)
		}
		switch {
		case pkg.Kind == model.KindLink:
			f.noteTooNew("it links to a folder")
		case strings.HasPrefix(source, "git+file:"):
			f.noteTooNew("it has a git+file: dependency")
		case strings.HasPrefix(source, "git+git:"):
			f.noteTooNew("it has a git: dependency")
		case pkg.Kind == model.KindTarball:
			p.checkTarballURL(&f, pkg)
		case len(pkg.Meta.DevDependencies) > 0 && !p.Target.IsOld():
			f.warnings.Addf(diag.FolderDevDeps, pkg.Source(), unlockedDevDependencies, pkg.RecordID())
		}
	}
	return f
}

func (p *project) checkTarballURL(f *findings, pkg *graph.Package) {
	if p.Target.TakesForRepository(pkg.Entry.Resolved) {
		problem := diag.Errorf(pkg.Source(), downloadTarball, takenForRepository, p.Target, pkg.RecordID())
		f.refuse(problem, "tarballs have a URL that Bun takes for a git repository")
	} else if release.V12.TakesForRepository(pkg.Entry.Resolved) {
		f.noteTooNew("Bun 1.2 takes the URL of " + pkg.Name + " for a git repository")
	}
}
