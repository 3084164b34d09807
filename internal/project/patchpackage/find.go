// Package patchpackage turns the patches of patch-package into patchedDependencies, and takes its call out of scripts.
//
// patch-package edits the files in node_modules. Bun links those from its cache, so left alone it would change the
// packages for every project on the machine.
package patchpackage

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	converted "yarn2bun/internal/project/decide/patches"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/pkg/model"
)

const command = "patch-package"

const cacheWarning = "patch-package changes Bun's cache for every project on the machine"

// Finder is the usage.Finder for the patches, and for the calls of patch-package that cannot be taken out.
type Finder struct {
	// calls are those that apply patches, without repeats.
	calls []call
}

// A call is a run of patch-package that applies patches. Its folders are relative to the root.
type call struct{ folder, patches string }

// NewFinder looks for the calls in a project, and marks them as obsolete for all other finders.
func NewFinder(p *usage.Project) *Finder {
	f := &Finder{}
	isInstalled := false
	for _, w := range p.Workspaces {
		isInstalled = isInstalled || declares(w, command)
		for _, s := range w.Scripts {
			f.readCalls(p, s.Value, script.Place{Folder: w.Path, Script: s.Name})
		}
	}
	if isInstalled && len(f.calls) == 0 {
		f.readOtherFiles(p)
	}
	if len(f.calls) > 0 {
		isObsolete := p.IsObsolete
		p.IsObsolete = func(c script.Command) bool {
			return f.isConverted(p, c) || isObsolete != nil && isObsolete(c)
		}
	}
	return f
}

// isConverted reports whether a command applies the patches of one of the calls.
func (f *Finder) isConverted(p *usage.Project, c script.Command) bool {
	patches, applies := patchFolder(c)
	return applies && slices.ContainsFunc(f.calls, func(known call) bool {
		isInFolder := c.Folder == "" || packageAround(p, c.Folder) == known.folder
		return isInFolder && path.Join(known.folder, patches) == known.patches
	})
}

// packageAround returns the nearest folder that has a package.json, which is where patch-package works.
func packageAround(p *usage.Project, folder string) string {
	for folder != "." && folder != "/" && !p.Has(folder+"/package.json") {
		folder = path.Dir(folder)
	}
	return folder
}

func (f *Finder) readCalls(p *usage.Project, text string, at script.Place) {
	if !strings.Contains(text, command) {
		return
	}
	for _, c := range p.Translate(text, at).Commands {
		if patches, applies := patchFolder(c); applies {
			f.add(p, cmp.Or(c.Folder, at.Folder), patches)
		}
	}
}

func (f *Finder) add(p *usage.Project, folder, patches string) {
	folder = packageAround(p, folder)
	if c := (call{folder, path.Join(folder, patches)}); !slices.Contains(f.calls, c) && !automation.NestedProject(p, folder) {
		f.calls = append(f.calls, c)
	}
}

// readOtherFiles finds a call that no script of package.json has itself.
func (f *Finder) readOtherFiles(p *usage.Project) {
	if !slices.ContainsFunc(p.Files, func(name string) bool { _, ok := converted.ParseName(path.Base(name)); return ok }) {
		return
	}
	for _, name := range p.Files {
		isBuildFile := strings.HasPrefix(name, ".github/workflows/") || strings.Contains(path.Base(name), "Dockerfile")
		if !isProgram(name) && !isBuildFile && path.Ext(name) != ".sh" {
			continue
		}
		switch file := p.Open(name); {
		case file == nil:
		case path.Ext(name) == ".sh":
			f.readCalls(p, file.Text, script.Place{Folder: "."})
		case indexOfCall(file.Text) >= 0:
			f.add(p, ".", "patches")
		}
	}
}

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
		if !isComment && (automation.HasWord(code, command) || strings.Contains(code, ".bin/"+command)) {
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

// Wants implements usage.Finder.
func (f *Finder) Wants(name string) bool {
	return path.Base(name) == "package.json" || len(f.calls) > 0 && isProgram(name)
}

// Find implements usage.Finder. It lists the calls that stay.
func (f *Finder) Find(file *usage.File) {
	const advice = "remove it, and make patches with `bun patch`: " + cacheWarning
	if isProgram(file.Path) {
		if at := indexOfCall(file.Text); at >= 0 {
			file.Leave(model.StopsInstall, at, "this program seems to run patch-package", advice)
		}
		return
	}
	for _, w := range file.Project.Workspaces {
		for _, s := range w.Scripts {
			if path.Join(w.Path, "package.json") == file.Path && keepsCall(file.Project, w.Path, s) {
				at := max(0, strings.Index(file.Text, strconv.Quote(s.Name)+":"))
				file.Leave(model.StopsScript, at, "the script "+s.Name+" runs patch-package", advice)
			}
		}
	}
}

func keepsCall(p *usage.Project, folder string, s model.Pair) bool {
	if !strings.Contains(s.Value, command) {
		return false
	}
	return slices.ContainsFunc(p.Translate(s.Value, script.Place{Folder: folder, Script: s.Name}).Commands, func(c script.Command) bool {
		_, isCall := argumentsOf(c)
		_, applies := patchFolder(c)
		return isCall && !applies
	})
}

// Finish implements usage.Finisher.
func (f *Finder) Finish(p *usage.Project, found *finding.Set) {
	found.Patches = f.patches(p)
	listUnapplied(p, found)
	// This package has one job: to run the project's postinstall again through Yarn, which forgot it after `yarn remove`.
	const helper = "postinstall-postinstall"
	for _, w := range p.Workspaces {
		if declares(w, helper) {
			found.Add(&model.Permit{Name: helper, Source: model.Source{File: w.File, Line: w.Lines[helper]}})
			break
		}
	}
}

// listUnapplied lists the patches that no known call applies, if the project has patch-package and is not yet moved.
func listUnapplied(p *usage.Project, found *finding.Set) {
	isInstalled := slices.ContainsFunc(p.Workspaces, func(w *script.Workspace) bool { return declares(w, command) })
	if root := p.Open("package.json"); !isInstalled || root == nil || strings.Contains(root.Text, `"patchedDependencies"`) {
		return
	}
	var folders []string
	for _, file := range p.Files {
		_, isPatch := converted.ParseName(path.Base(file))
		folder := path.Dir(file)
		if !isPatch || slices.Contains(folders, folder) || automation.NestedProject(p, folder) {
			continue
		}
		if !slices.ContainsFunc(found.Patches, func(patch *model.Patch) bool { return patch.File == file }) {
			folders = append(folders, folder)
			found.Add(&model.Todo{
				Stops: model.StopsScript, Source: model.Source{File: file},
				What:   "no script applies the patches in " + folder + ", so they were not converted",
				Advice: "if something else does, make them again with `bun patch`: " + cacheWarning,
			})
		}
	}
}

func declares(w *script.Workspace, name string) bool {
	_, ok := slices.Concat(w.Dependencies, w.DevDependencies, w.OptionalDependencies).Get(name)
	return ok
}

// patches returns a record for each patch that the calls apply, in patch-package's order.
func (f *Finder) patches(p *usage.Project) (patches []*model.Patch) {
	sequence := map[*model.Patch]int{}
	for _, c := range f.calls {
		for _, file := range p.Files {
			// patch-package searches the folders below too, but takes their names for a part of the package's.
			name, ok := converted.ParseName(strings.TrimPrefix(file, c.patches+"/"))
			if ok && strings.HasPrefix(file, c.patches+"/") {
				patch := &model.Patch{Names: name.Packages, Version: name.Version, Folder: c.folder, Source: model.Source{File: file}}
				patches, sequence[patch] = append(patches, patch), name.Sequence
			}
		}
	}
	slices.SortStableFunc(patches, func(a, b *model.Patch) int {
		return cmp.Or(cmp.Compare(a.Folder, b.Folder), slices.Compare(a.Names, b.Names), cmp.Compare(sequence[a], sequence[b]))
	})
	return patches
}
