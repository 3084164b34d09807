package adapt

import (
	"errors"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// Contents reads files out of packages, and keeps what was derived from them between runs.
type Contents interface {
	Recall(key string) (value string, ok bool)
	Remember(key, value string)
}

// patch turns Berry's patches into patchedDependencies.
func (a *adapter) patch() {
	declared := a.Settings.PatchedDependencies
	for _, id := range slices.Sorted(maps.Keys(a.Patches)) {
		p := a.Packages.Get(id)
		if p.Dir() != "" {
			a.faults = append(a.faults, diag.Errorf(p.Source(), "apply the patch to the folder and depend on that, then run `yarn install`", "%s is patched, and Bun patches no folder", p.Label()))
			continue
		}
		file, err := a.patchFile(p, a.Patches[id])
		if err != nil {
			a.faults = append(a.faults, diag.List(err)...)
			continue
		}
		entry := model.Pair{Name: a.Target.Resolution(p, ""), Value: file}
		if !slices.Contains(declared, entry) {
			declared = with(declared, entry)
			a.edit(rootManifest, jsonio.Quote(file), "Bun has no patch: protocol", "patchedDependencies", entry.Name)
		}
	}
	a.out.Layout.PatchedDependencies = declared
}

// patchFile returns the one file that Bun can apply for the package, and asks for it if there is none.
func (a *adapter) patchFile(p *stream.Package, files []string) (string, error) {
	var original, text strings.Builder
	for _, file := range files {
		content, err := textfile.ReadFile(filepath.Join(a.Root, file), file, limit.Manifest)
		if errors.Is(err, textfile.ErrAbsent) || !filepath.IsLocal(file) {
			return "", diag.Errorf(p.Source(), "put the patch into the project, then run `yarn install`", "the patch %s of %s is not a file of the project", file, p.ID)
		} else if err != nil {
			return "", err
		}
		normal := gitDiff(content)
		if !strings.Contains("\n"+normal, "\ndiff --git ") {
			return "", diag.Errorf(model.Source{File: file}, "make the patch again with `yarn patch`", "this is not a patch")
		} else if strings.Contains(normal, "\nsemver exclusivity ") {
			return "", diag.Errorf(model.Source{File: file}, "make the patch again for this version with `yarn patch`", "the patch has parts for certain versions, which Bun does not read")
		}
		original.WriteString(content)
		text.WriteString(normal)
	}
	// Nobody keeps .yarn after a migration.
	if len(files) == 1 && original.String() == text.String() && !strings.HasPrefix(files[0], ".yarn/") {
		return files[0], nil
	}
	file := "patches/" + url.PathEscape(p.Name+"@"+p.Version) + ".patch"
	if slices.Contains(files, file) {
		file = strings.TrimSuffix(file, ".patch") + ".bun.patch"
	}
	switch old, err := textfile.ReadFile(filepath.Join(a.Root, file), file, limit.Manifest); {
	case errors.Is(err, textfile.ErrAbsent):
		a.edit(file, jsonio.Quote(text.String()), "Bun's form of "+strings.Join(files, " and "))
	case old != text.String():
		return "", diag.Errorf(model.Source{File: file}, "move this file away", "the patch of %s belongs here, but the file has other content", p.ID)
	}
	return file, nil
}

// gitDiff returns a patch as git writes it: with LF in its headers, and a "diff --git" line for each file.
func gitDiff(patch string) string {
	if first, _, _ := strings.Cut(patch, "\n"); strings.HasSuffix(first, "\r") {
		patch = strings.ReplaceAll(patch, "\r\n", "\n")
	}
	if strings.Contains("\n"+patch, "\ndiff --git ") {
		return strings.TrimSuffix(patch, "\n") + "\n"
	}
	var out strings.Builder
	lines := strings.Split(strings.TrimSuffix(patch, "\n"), "\n")
	for i, line := range lines {
		if i+2 < len(lines) && strings.HasPrefix(line, "--- ") && strings.HasPrefix(lines[i+1], "+++ ") && strings.HasPrefix(lines[i+2], "@@ ") {
			lines[i+1], _, _ = strings.Cut(lines[i+1], "\t")
			line, _, _ = strings.Cut(line, "\t")
			name := strings.TrimPrefix(lines[i+1], "+++ b/")
			if name == "+++ /dev/null" {
				name = strings.TrimPrefix(line, "--- a/")
			}
			out.WriteString("diff --git a/" + name + " b/" + name + "\n")
		}
		out.WriteString(line + "\n")
	}
	return out.String()
}
