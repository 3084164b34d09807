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
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A patchedPackage is a package on its way into patchedDependencies.
type patchedPackage struct {
	*stream.Package
	sources bunpatch.Sources
	// isDeclared means that patchedDependencies already has a patch for it, which exists.
	isDeclared bool
	result     bunpatch.Result
	// unread says why its files could not be read. The result is then not fitted.
	unread error
}

// patch turns Berry's patches into patchedDependencies whose patches fit exactly.
func (a *adapter) patch() {
	a.out.Layout.PatchedDependencies = a.Settings.PatchedDependencies
	packages := a.patchedPackages()
	var fitting sync.WaitGroup
	for _, p := range packages {
		fitting.Go(func() { p.result, p.unread = fitPatches(a.Contents, p.Package, p.sources) })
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
			a.out.Warnings.Addf(diag.PatchMismatch, p.Source(), mismatchMessage, p.ID, p.result.Problem)
		}
		if err := a.declarePatch(p); err != nil {
			a.faults = append(a.faults, diag.List(err)...)
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(unverified)) {
		a.out.Warnings.Addf(diag.UnverifiedPatch, model.Source{}, unverifiedMessage, diag.Some(unverified[cause]), cause)
	}
}

const (
	mismatchMessage = "in %s, %s. Bun 1.5 refuses such a patch, and Bun 1.2 and 1.3 damage the file. " +
		"Make the patch again for this version"
	unverifiedMessage = "could not check %s against the package's files: %s. Bun 1.2 and 1.3 damage a file if a patch " +
		"names the wrong lines. Convert again with the registry in reach, or after `yarn install`"
)

// patchedPackages returns the packages that Yarn patches, by id, with their patches parsed.
func (a *adapter) patchedPackages() (packages []*patchedPackage) {
	for _, p := range a.Packages.All {
		files, isPatched := a.Patches[p.ID]
		if !isPatched && (p.Meta == nil || len(p.Entry.Patches) == 0) {
			continue
		}
		if isPatched && p.Dir() != "" {
			const remedy = "apply the patch to the folder and depend on that, then run `yarn install`"
			a.faults = append(a.faults, diag.Errorf(p.Source(), remedy, "%s is patched, and Bun patches no folder", p.Label()))
			continue
		}
		if !isPatched {
			files = p.Entry.Patches
		}
		declared, isDeclared := a.declaredPatch(p)
		sources, err := readBerryPatches(a.Root, p, files)
		switch {
		case err != nil && isPatched && !isDeclared:
			a.faults = append(a.faults, diag.List(err)...)
		case err != nil: // Bun's patch has taken the place of Yarn's, which may be gone with .yarn
		case isPatched:
			packages = append(packages, &patchedPackage{Package: p, sources: sources, isDeclared: isDeclared})
		case isDeclared && declared == sources.Unfitted():
			// An earlier run made the ranges plain, and may not have been able to fit the patch.
			packages = append(packages, &patchedPackage{Package: p, sources: sources, isDeclared: true})
		}
	}
	slices.SortFunc(packages, func(a, b *patchedPackage) int { return cmp.Compare(a.ID, b.ID) })
	return packages
}

// declaredPatch returns the text of the patch that the project's patchedDependencies has for a package.
func (a *adapter) declaredPatch(p *stream.Package) (text string, ok bool) {
	file, ok := a.Settings.PatchedDependencies.Get(a.Target.Resolution(p, ""))
	if !ok {
		return "", false
	}
	text, err := readPatchText(a.Root, file)
	return text, err == nil
}

func (p *patchedPackage) files() (files []string) {
	for _, s := range p.sources {
		files = append(files, s.File)
	}
	return files
}

// declarePatch asks for the package's entry in patchedDependencies, and for the file that it names.
func (a *adapter) declarePatch(p *patchedPackage) error {
	if p.result.Text == "" { // Bun refuses an empty patch
		return nil
	}
	file, err := a.patchFile(p)
	if err != nil {
		return err
	}
	entry := model.Pair{Name: a.Target.Resolution(p.Package, ""), Value: file}
	if layout := a.out.Layout; !slices.Contains(layout.PatchedDependencies, entry) {
		layout.PatchedDependencies = with(layout.PatchedDependencies, entry)
		a.edit(rootManifest, jsonio.Quote(file), "Bun has no patch: protocol", "patchedDependencies", entry.Name)
	}
	return nil
}

// patchFile returns the file that has the package's result, and asks for it if there is none.
func (a *adapter) patchFile(p *patchedPackage) (string, error) {
	// Nobody keeps .yarn after a migration.
	if first := p.sources[0]; first.Text == p.result.Text && !strings.Contains("/"+first.File, "/.yarn/") {
		return first.File, nil
	}
	file := a.newPatchName(p)
	old, err := readPatchText(a.Root, file)
	switch {
	case err == nil && old == p.result.Text:
	case errors.Is(err, textfile.ErrAbsent), err == nil && old == p.sources.Unfitted():
		a.edit(file, jsonio.Quote(p.result.Text), "Bun needs the patch in its own form, and outside .yarn")
	default:
		const cause = "the patch of %s belongs here, but the file has other content"
		return "", diag.Errorf(model.Source{File: file}, "move this file away", cause, p.ID)
	}
	return file, nil
}

// newPatchName returns the name that `bun patch` would choose, unless a source or another package's patch has it.
func (a *adapter) newPatchName(p *patchedPackage) string {
	resolution := a.Target.Resolution(p.Package, "")
	isTaken := func(file string) bool {
		isOfAnother := func(entry model.Pair) bool { return entry.Value == file && entry.Name != resolution }
		return slices.Contains(p.files(), file) || slices.ContainsFunc(a.out.Layout.PatchedDependencies, isOfAnother)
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
