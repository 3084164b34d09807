// Package patchpackage turns the patches of patch-package into patchedDependencies, and takes its call out of scripts.
//
// patch-package edits the files in node_modules. Bun links those from its cache, so left alone it would change the
// packages for every project on the machine.
package patchpackage

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/decide/patches"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

const command = "patch-package"

// Calls are the runs of patch-package that apply patches in the moved projects, without repeats.
type Calls struct {
	*scan.Scan
	calls []call
}

type call struct{ folder, patches string }

// Find looks for the calls, and marks them as obsolete for all later translations.
func Find(s *scan.Scan) *Calls {
	c := &Calls{Scan: s}
	for _, p := range s.Projects {
		before := len(c.calls)
		for _, w := range p.Workspaces {
			for _, text := range w.Scripts {
				c.read(text.Value, script.Place{Folder: w.Path, Project: p.Root, Script: text.Name})
			}
		}
		if len(c.calls) == before && declaring(p, command) != nil {
			c.readOtherFiles(p)
		}
	}
	if len(c.calls) > 0 {
		s.Scripts.IsObsolete = c.isConverted
	}
	return c
}

// isConverted reports whether a command applies the patches of one of the calls.
func (c *Calls) isConverted(run script.Command) bool {
	folder, applies := patchFolder(run)
	return applies && slices.ContainsFunc(c.calls, func(known call) bool {
		isInFolder := run.Folder == "" || c.Repo.OwnerOfFolder(run.Folder).Package == known.folder
		return isInFolder && path.Join(known.folder, folder) == known.patches
	})
}

func (c *Calls) read(text string, at script.Place) {
	if !strings.Contains(text, command) {
		return
	}
	for _, run := range c.Scripts.Translate(text, at).Commands {
		if folder, applies := patchFolder(run); applies {
			c.add(cmp.Or(run.Folder, at.Folder), folder)
		}
	}
}

// add notes a call. patch-package works in the nearest folder that has a package.json.
func (c *Calls) add(folder, patches string) {
	folder = c.Repo.OwnerOfFolder(folder).Package
	if one := (call{folder, path.Join(folder, patches)}); !slices.Contains(c.calls, one) && c.ProjectAt(folder) != nil {
		c.calls = append(c.calls, one)
	}
}

// readOtherFiles finds a call that no script of package.json has itself.
func (c *Calls) readOtherFiles(p *scan.Project) {
	if len(c.patchesOf(p)) == 0 {
		return
	}
	for _, name := range c.Repo.Below(p.Root) {
		isBuildFile := strings.Contains(name, ".github/workflows/") || strings.Contains(path.Base(name), "Dockerfile")
		if !isProgram(name) && !isBuildFile && path.Ext(name) != ".sh" {
			continue
		}
		text, _ := c.Repo.Read(name) // what cannot be read has no call
		if path.Ext(name) == ".sh" {
			c.read(text, script.Place{Folder: p.Root, Project: p.Root})
		} else if indexOfCall(text) >= 0 {
			c.add(p.Root, "patches")
		}
	}
}

// patchesOf returns the files of a project that are named like patches of patch-package.
func (c *Calls) patchesOf(p *scan.Project) []string {
	return slices.DeleteFunc(slices.Clone(c.Repo.Below(p.Root)), func(file string) bool {
		_, isPatch := patches.ParseName(path.Base(file))
		return !isPatch || c.ProjectAt(path.Dir(file)) != p || c.Repo.Owner(file).Role != repo.Own
	})
}

func isBetweenWords(r rune) bool { return strings.ContainsRune(" \t\"'`()[],;&|=:", r) }

// isProgram reports whether a file may run patch-package in a way that we do not rewrite.
func isProgram(name string) bool {
	return slices.Contains([]string{".js", ".cjs", ".mjs", ".ts", ".mts", ".cts"}, path.Ext(name)) || path.Base(name) == "Makefile"
}

// indexOfCall returns the offset of the first line of a program that names patch-package outside a comment, or -1.
func indexOfCall(text string) int {
	if !strings.Contains(text, command) {
		return -1
	}
	start := 0
	for line := range strings.Lines(text) {
		code, _, _ := strings.Cut(strings.TrimSpace(line), "//")
		isComment := strings.IndexAny(code, "#*") == 0 || strings.HasPrefix(code, "/*")
		if !isComment && (slices.Contains(strings.FieldsFunc(code, isBetweenWords), command) || strings.Contains(code, ".bin/"+command)) {
			return start
		}
		start += len(line)
	}
	return -1
}

// argumentsOf returns the arguments of a command that is patch-package, also through npx.
func argumentsOf(c script.Command) (arguments []string, ok bool) {
	words := append([]string{c.Name}, c.Arguments...)
	if c.Name == "npx" || c.Name == "bunx" {
		for words = words[1:]; len(words) > 0 && strings.HasPrefix(words[0], "-"); {
			words = words[1:]
		}
	}
	if len(words) == 0 {
		return nil, false
	}
	name, _, _ := strings.Cut(words[0], "@")
	return words[1:], name == command
}

// patchFolder returns the folder of patches of a command that applies them. It reports false for any other command,
// also for a patch-package that makes or reverses a patch.
func patchFolder(c script.Command) (folder string, applies bool) {
	arguments, applies := argumentsOf(c)
	folder = "patches"
	for i := 0; i < len(arguments); i++ {
		switch name, value, hasValue := strings.Cut(arguments[i], "="); {
		case name == "--patch-dir" && hasValue:
			folder = value
		case name == "--patch-dir" && i+1 < len(arguments):
			i++
			folder = arguments[i]
		case !slices.Contains([]string{"--error-on-fail", "--error-on-warn", "--use-yarn", "--partial", "--"}, name):
			return "", false
		}
	}
	return folder, applies && !strings.ContainsAny(folder, "$`")
}

// ListProgram lists a program that runs patch-package, in a way that stays.
func (c *Calls) ListProgram(f *scan.File) {
	if at := indexOfCall(f.Text); len(c.calls) > 0 && at >= 0 && isProgram(f.Path) && f.Owner.Role == repo.Own {
		f.Leave(at, finding.RunsPatchPackage.With().Stopping(model.StopsInstall))
	}
}

// ListCall lists a script that makes or reverses patches.
func ListCall(f *scan.File, node *doc.Node, shell *scan.Shell) {
	for _, run := range shell.Commands {
		_, isCall := argumentsOf(run)
		if _, applies := patchFolder(run); isCall && !applies {
			f.Leave(node.KeyStart(), finding.RunsPatchPackage.With())
		}
	}
}

// Finish adds a record for each patch, and lists those that no known call applies.
func (c *Calls) Finish(found *finding.Set) {
	found.Patches = c.records()
	for _, p := range c.Projects {
		if declaring(p, command) == nil || p.Manifest.Get("patchedDependencies") != nil {
			continue
		}
		for _, file := range c.patchesOf(p) {
			if !slices.ContainsFunc(found.Patches, func(patch *model.Patch) bool { return patch.File == file }) {
				found.Add(finding.PatchNotApplied.With().At(model.Source{File: file}))
			}
		}
	}
}

// HelperPermit returns the record that keeps postinstall-postinstall from running, or nil. That package has one job:
// to run the project's postinstall again through Yarn, which forgot it after `yarn remove`.
func HelperPermit(p *scan.Project) *model.Permit {
	const helper = "postinstall-postinstall"
	if w := declaring(p, helper); w != nil {
		return &model.Permit{Name: helper, Source: model.Source{File: repo.Relative(p.Root, w.File), Line: w.Lines[helper]}}
	}
	return nil
}

// declaring returns the first workspace that depends on a package, or nil.
func declaring(p *scan.Project, name string) *script.Workspace {
	for _, w := range p.Workspaces {
		if _, ok := slices.Concat(w.Dependencies, w.DevDependencies, w.OptionalDependencies).Get(name); ok {
			return w
		}
	}
	return nil
}

// records returns a record for each patch that the calls apply, in patch-package's order.
func (c *Calls) records() (records []*model.Patch) {
	sequence := map[*model.Patch]int{}
	for _, one := range c.calls {
		for _, file := range c.Repo.Below(one.patches) {
			// patch-package searches the folders below too, but takes their names for a part of the package's.
			if name, ok := patches.ParseName(strings.TrimPrefix(file, one.patches+"/")); ok {
				patch := &model.Patch{Names: name.Packages, Version: name.Version, Folder: one.folder, Source: model.Source{File: file}}
				records, sequence[patch] = append(records, patch), name.Sequence
			}
		}
	}
	slices.SortStableFunc(records, func(a, b *model.Patch) int {
		return cmp.Or(cmp.Compare(a.Folder, b.Folder), slices.Compare(a.Names, b.Names), cmp.Compare(sequence[a], sequence[b]))
	})
	return records
}
