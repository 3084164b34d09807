// Package imports finds the packages that a project's own files take from node_modules: what its code and style
// sheets import, the types that TypeScript loads, and the plugins that its tools' settings name.
package imports

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/tsconfig"
	"yarn2bun/pkg/model"
)

// Finder reports needs, and the code that relies on Plug'n'Play.
type Finder struct{}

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

// Wants implements usage.Finder.
func (Finder) Wants(file string) bool {
	return languageOf(file) != unknown && !isYarns(file)
}

// isYarns reports whether Yarn wrote a file, which a project may well have under version control.
func isYarns(file string) bool {
	return strings.HasPrefix(path.Base(file), ".pnp.") || strings.Contains("/"+file, "/.yarn/")
}

// Find implements usage.Finder.
func (Finder) Find(f *usage.File) {
	r := reporter{file: f}
	var found []reference
	switch language := languageOf(f.Path); language {
	case javaScript, typeScript, typeScriptJSX:
		r.isTyped = language != javaScript
		found = scanCode(f.Text, 0, language != typeScript)
	case markup:
		r.isTyped = strings.Contains(f.Text, `lang="ts`) || strings.Contains(f.Text, `lang='ts`)
		found = scanMarkup(f.Text)
	case mdx:
		found = scanMDX(f.Text)
	case styles:
		found = scanStyles(f.Text, 0)
	case compilerSettings:
		found = scanTsconfig(f)
	case toolSettings:
		found = scanToolSettings(f)
	}
	if len(found) > 0 {
		r.folder, r.isDev = packageFolder(f), isForDevelopment(f)
	}
	for _, ref := range found {
		r.report(ref)
	}
}

// A reporter turns the references of one file into records.
type reporter struct {
	file           *usage.File
	folder         string
	isTyped, isDev bool
}

func (r reporter) report(ref reference) {
	if isPlugAndPlay(ref.specifier) {
		what := "this loads " + ref.specifier + ", which exists only under Plug'n'Play"
		r.file.Leave(model.StopsScript, ref.offset, what, "take it out; Bun installs into node_modules")
		return
	}
	if isBuiltin(ref.specifier) && ref.kind != typesEntry {
		if r.isTyped {
			r.file.Need(model.NeedTypes, "@types/node", r.folder, ref.offset)
		}
		return
	}
	name := packageName(ref.specifier)
	switch {
	case name == "":
		return
	case ref.kind == typesEntry && strings.HasPrefix(name, "@types/"):
		r.file.Need(model.NeedTypes, name, r.folder, ref.offset)
		return
	case ref.kind == typesEntry:
		r.file.Need(model.NeedTypes, specifier.TypesPackage(name), r.folder, ref.offset)
		if ref.specifier == name {
			return
		}
		r.file.Need(model.NeedImport, name, r.folder, ref.offset) // an entry such as "vite/client"
	case ref.kind == typeImport || r.isDev:
		r.file.Need(model.NeedImport, name, r.folder, ref.offset)
	default:
		r.file.NeedInProduction(name, r.folder, ref.offset)
	}
	if r.isTyped && ref.kind != typesEntry {
		r.file.Need(model.NeedTypes, name, r.folder, ref.offset)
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

// packageFolder returns the nearest folder above a file that has a package.json.
func packageFolder(f *usage.File) string {
	folder := path.Dir(f.Path)
	for folder != "." && !f.Project.Has(folder+"/package.json") {
		folder = path.Dir(folder)
	}
	return folder
}

// isForDevelopment reports whether the name or the folder of a file says that it is not shipped. Only the way from
// its workspace counts, since a workspace in "examples" or "tools" has code of its own to ship.
func isForDevelopment(f *usage.File) bool {
	inner := f.Path
	for folder := path.Dir(f.Path); folder != "."; folder = path.Dir(folder) {
		if slices.ContainsFunc(f.Project.Workspaces, func(w *script.Workspace) bool { return w.Path == folder }) {
			inner = f.Path[len(folder)+1:]
			break
		}
	}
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
