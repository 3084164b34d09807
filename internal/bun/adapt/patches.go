package adapt

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// A patchedPackage is a package on its way into patchedDependencies.
type patchedPackage struct {
	*graph.Package
	sources bunpatch.Sources
	// isDeclared means that patchedDependencies already has a patch for it, which exists.
	isDeclared bool
	result     bunpatch.Result
	// unread says why its files could not be read. The result is then not fitted.
	unread error
}

// A patcher builds a project's patchedDependencies.
type patcher struct {
	*project
	declared model.Pairs
	found    findings
}

// declarePatches turns Berry's patches into ones that fit exactly, and returns the project's patchedDependencies with them.
func declarePatches(project *project) (model.Pairs, findings) {
	pr := &patcher{project: project, declared: project.settings.PatchedDependencies}
	packages := pr.patchedPackages()
	var fitting sync.WaitGroup
	for _, p := range packages {
		fitting.Go(func() { p.result, p.unread = FitPatches(pr.Contents, p.Package, p.sources) })
	}
	fitting.Wait()

	unverified := map[string][]string{} // patch files by cause
	for _, p := range packages {
		switch {
		case p.unread != nil && p.isDeclared: // the run that declared it may have known more, and has warned if not
			continue
		case p.unread != nil:
			unverified[p.unread.Error()] = append(unverified[p.unread.Error()], p.files()...)
		case p.result.Problem != "":
			pr.found.warnings.Addf(diag.PatchMismatch, p.Source(), mismatchMessage, p.RecordID(), p.result.Problem)
		}
		if err := pr.declarePatch(p); err != nil {
			pr.found.faults = append(pr.found.faults, diag.List(err)...)
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(unverified)) {
		for _, file := range unverified[cause] {
			pr.found.warnings.Addf(diag.UnverifiedPatch, model.Source{}, unverifiedMessage, file, cause)
		}
	}
	return pr.declared, pr.found
}

const (
	mismatchMessage = "in %s, %s. Bun 1.5 refuses such a patch, and Bun 1.2 and 1.3 damage the file. " +
		"Make the patch again for this version"
	unverifiedMessage = "could not check %s against the package's files: %s. Convert again with the registry in reach, " +
		"or after `yarn install`, since Bun 1.2 and 1.3 damage a file if a patch names the wrong lines"
)

// patchedPackages returns the packages that Yarn patches, by id, with their patches parsed.
func (pr *patcher) patchedPackages() (packages []*patchedPackage) {
	for i := range pr.Graph.Packages {
		p := &pr.Graph.Packages[i]
		var files []string
		isPatched := p.Patches != nil
		if isPatched {
			files = p.Patches.Lists[0]
		}
		if !isPatched && (p.Meta == nil || len(p.Entry.Patches) == 0) {
			continue
		}
		if isPatched && p.Dir() != "" {
			const remedy = "apply the patch to the folder and depend on that, then run `yarn install`"
			pr.found.faults = append(pr.found.faults, diag.Errorf(p.Source(), remedy, "%s is patched, and Bun patches no folder", p.Label()))
			continue
		}
		if !isPatched {
			files = p.Entry.Patches
		}
		declared, isDeclared := pr.declaredPatch(p)
		sources, err := readBerryPatches(pr.Dir, p, files)
		switch {
		case err != nil && isPatched && !isDeclared:
			pr.found.faults = append(pr.found.faults, diag.List(err)...)
		case err != nil: // Bun's patch has taken the place of Yarn's, which may be gone with .yarn
		case isPatched:
			packages = append(packages, &patchedPackage{Package: p, sources: sources, isDeclared: isDeclared})
		case isDeclared && declared == sources.Unfitted():
			// An earlier run made the ranges plain, and may not have been able to fit the patch.
			packages = append(packages, &patchedPackage{Package: p, sources: sources, isDeclared: true})
		}
	}
	slices.SortFunc(packages, func(x, y *patchedPackage) int { return cmp.Compare(x.RecordID(), y.RecordID()) })
	return packages
}

// declaredPatch returns the text of the patch that the project's patchedDependencies has for a package.
func (pr *patcher) declaredPatch(p *graph.Package) (text string, ok bool) {
	file, ok := pr.settings.PatchedDependencies.Get(pr.Target.Resolution(p, ""))
	if !ok {
		return "", false
	}
	text, err := ReadPatch(pr.Dir, file)
	return text, err == nil
}

func (p *patchedPackage) files() (files []string) {
	for _, s := range p.sources {
		files = append(files, s.File)
	}
	return files
}

// declarePatch asks for the package's entry in patchedDependencies, and for the file that it names.
func (pr *patcher) declarePatch(p *patchedPackage) error {
	if p.result.Text == "" { // Bun refuses an empty patch
		return nil
	}
	file, err := pr.patchFile(p)
	if err != nil {
		return err
	}
	entry := model.Pair{Name: pr.Target.Resolution(p.Package, ""), Value: file}
	if !slices.Contains(pr.declared, entry) {
		pr.declared = with(pr.declared, entry)
		pr.found.set(rootManifest, []string{"patchedDependencies", entry.Name}, jsonio.Quote(file), noPatchProtocol)
	}
	return nil
}

// patchFile returns the file that has the package's result, and asks for it if there is none.
func (pr *patcher) patchFile(p *patchedPackage) (string, error) {
	// Nobody keeps .yarn after a migration.
	if first := p.sources[0]; first.Text == p.result.Text && !strings.Contains("/"+first.File, "/.yarn/") {
		return first.File, nil
	}
	file := pr.newPatchName(p)
	old, err := ReadPatch(pr.Dir, file)
	switch {
	case err == nil && old == p.result.Text:
	case errors.Is(err, textfile.ErrAbsent), err == nil && old == p.sources.Unfitted():
		pr.found.write(file, p.result.Text, "Bun needs the patch in its own form, and outside .yarn")
	default:
		const cause = "the patch of %s belongs here, but the file has other content"
		return "", diag.Errorf(model.Source{File: file}, "move this file away", cause, p.RecordID())
	}
	return file, nil
}

// newPatchName returns the name that `bun patch` would choose, unless a source or another package's patch has it.
func (pr *patcher) newPatchName(p *patchedPackage) string {
	resolution := pr.Target.Resolution(p.Package, "")
	isTaken := func(file string) bool {
		isOfAnother := func(entry model.Pair) bool { return entry.Value == file && entry.Name != resolution }
		return slices.Contains(p.files(), file) || slices.ContainsFunc(pr.declared, isOfAnother)
	}
	stem := "patches/" + url.PathEscape(p.Name+"@"+p.Version)
	file := stem + ".patch"
	if isTaken(file) {
		file = stem + ".bun.patch"
	}
	for n := 2; isTaken(file); n++ {
		file = fmt.Sprintf("%s.bun%d.patch", stem, n)
	}
	return file
}
