// Package imports finds the packages that a project's own files take from node_modules: what its code and style
// sheets import, the types that TypeScript loads, and the plugins that its tools' settings name.
package imports

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/kinds/tsconfig"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/javascript"
	"yarn2bun/pkg/model"
)

// A language says how a file is read.
type language int

const (
	unknown language = iota
	javaScript
	typeScript
	typeScriptJSX
	markup
	mdx
	styles
	compilerSettings
	toolSettings
)

func languageOf(file string) language {
	switch path.Ext(file) {
	case ".js", ".jsx", ".mjs", ".cjs":
		return javaScript
	case ".ts", ".mts", ".cts":
		return typeScript
	case ".tsx":
		return typeScriptJSX
	case ".vue", ".svelte", ".astro":
		return markup
	case ".mdx":
		return mdx
	case ".css", ".scss", ".sass", ".less":
		return styles
	}
	switch name := path.Base(file); {
	case tsconfig.IsFile(name):
		return compilerSettings
	case toolOf(name) != "":
		return toolSettings
	}
	return unknown
}

// Wants reports whether a file may name packages.
func Wants(file string) bool { return languageOf(file) != unknown }

// Find reports the needs of a file in a moved project, the files that it loads, and its use of Plug'n'Play.
func Find(f *scan.File) {
	r := reporter{file: f}
	var found []javascript.Reference
	switch language := languageOf(f.Path); language {
	case javaScript, typeScript, typeScriptJSX:
		r.isTyped = language != javaScript
		found = javascript.ImportsOfCode(f.Text, language != typeScript)
	case markup:
		r.isTyped = strings.Contains(f.Text, `lang="ts`) || strings.Contains(f.Text, `lang='ts`)
		found = javascript.ImportsOfMarkup(f.Text)
	case mdx:
		found = javascript.ImportsOfMDX(f.Text)
	case styles:
		found = javascript.ImportsOfStyles(f.Text)
	case compilerSettings:
		found = scanTsconfig(f)
	case toolSettings:
		found = scanToolSettings(f)
	}
	if len(found) > 0 {
		r.folder, r.isDev = f.Owner.Package, isForDevelopment(f)
	}
	var run reach.Run
	for _, ref := range found {
		if r.report(ref); strings.HasPrefix(ref.Specifier, ".") && ref.Kind == javascript.ValueImport {
			run.Imports = append(run.Imports, reach.Key{File: f.ModuleAt(path.Join(path.Dir(f.Path), ref.Specifier))})
		}
	}
	f.Runs(run)
}

// A reporter turns the references of one file into records.
type reporter struct {
	file           *scan.File
	folder         string
	isTyped, isDev bool
}

func (r reporter) report(ref javascript.Reference) {
	if isPlugAndPlay(ref.Specifier) {
		if r.file.Owner.Role == repo.Own {
			r.file.Leave(ref.Offset, finding.LoadsPlugAndPlay.With(ref.Specifier))
		}
		return
	}
	if isBuiltin(ref.Specifier) && ref.Kind != javascript.TypesEntry {
		if r.isTyped {
			r.file.Need(model.NeedTypes, "@types/node", r.folder, ref.Offset, true)
		}
		return
	}
	name := packageName(ref.Specifier)
	switch {
	case name == "":
		return
	case ref.Kind == javascript.TypesEntry && strings.HasPrefix(name, "@types/"):
		r.file.Need(model.NeedTypes, name, r.folder, ref.Offset, true)
		return
	case ref.Kind == javascript.TypesEntry:
		r.file.Need(model.NeedTypes, specifier.TypesPackage(name), r.folder, ref.Offset, true)
		if ref.Specifier == name {
			return
		}
		r.file.Need(model.NeedImport, name, r.folder, ref.Offset, true) // an entry such as "vite/client"
	case ref.Kind == javascript.TypeImport || r.isDev:
		r.file.Need(model.NeedImport, name, r.folder, ref.Offset, true)
	default:
		r.file.Need(model.NeedImport, name, r.folder, ref.Offset, false)
	}
	if r.isTyped && ref.Kind != javascript.TypesEntry {
		r.file.Need(model.NeedTypes, name, r.folder, ref.Offset, true)
	}
}

func isPlugAndPlay(module string) bool {
	return module == "pnpapi" || strings.HasPrefix(path.Base(module), ".pnp.") || strings.Contains(module, ".yarn/sdks/")
}

// packageName returns the package that a module is in, or "" for a path, a URL or an alias such as "~/a" and "#a".
func packageName(module string) string {
	module, _, _ = strings.Cut(module, "?")
	for name := range specifier.LevelsSeq(module) {
		if specifier.ValidName(name) && !strings.ContainsAny(name, " ~#$!*") && name[0] != '.' {
			return name
		}
		break
	}
	return ""
}

// isForDevelopment reports whether the name or the folder of a file says that it is not shipped. Only the way from
// its workspace counts, since a workspace in "examples" or "tools" has code of its own to ship.
func isForDevelopment(f *scan.File) bool {
	inner := strings.TrimPrefix(f.Path, f.Owner.Workspace+"/")
	folders := strings.Split(inner, "/")
	name, folders := folders[len(folders)-1], folders[:len(folders)-1]
	if len(folders) > 0 && isToolFolder(folders[0]) || slices.ContainsFunc(folders, isTestFolder) {
		return true
	}
	return isDevelopmentFile(name)
}

func isToolFolder(name string) bool {
	switch name {
	case "scripts", "script", "tools", "tasks", "docs", "example", "examples", "demo", "bench", "benchmark", "benchmarks":
		return true
	}
	return strings.HasPrefix(name, ".")
}

func isTestFolder(name string) bool {
	switch name {
	case "test", "tests", "spec", "e2e", "cypress", "playwright", "stories", "fixtures":
		return true
	}
	return strings.HasPrefix(name, "__") && strings.HasSuffix(name, "__")
}

func isDevelopmentFile(name string) bool {
	words := strings.Split(name, ".")
	switch strings.ToLower(words[0]) {
	case "", "tsconfig", "test", "gulpfile", "gruntfile", "setuptests", "jest", "vitest", "webpack", "rollup":
		return true
	}
	marks := []string{"test", "spec", "e2e", "cy", "bench", "stories", "story", "config", "conf", "d"}
	return slices.ContainsFunc(words[1:], func(word string) bool { return slices.Contains(marks, word) })
}
