package settings

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/tsconfig"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Yarn is a project with the settings of its Yarn.
type Yarn struct {
	*usage.Project
	Config *config.Config
}

// PlugAndPlay finds what works only because Plug'n'Play has no node_modules.
type PlugAndPlay struct {
	isInUse bool
	// loadsAllTypes means that TypeScript would load every package in node_modules/@types.
	loadsAllTypes bool
}

// typeScriptWithAllTypes are the releases before "types" became empty by default.
const typeScriptWithAllTypes = "<6.0.0-0"

// NewPlugAndPlay returns the finder for a project.
func NewPlugAndPlay(yarn Yarn) PlugAndPlay {
	linker, _ := yarn.Config.Setting("nodeLinker")
	hasTypes, hasOldTypeScript := false, false
	for name := range yarn.Locked {
		hasTypes = hasTypes || strings.HasPrefix(name, "@types/")
	}
	for _, e := range yarn.Locked["typescript"] {
		hasOldTypeScript = hasOldTypeScript || semver.ParseRange(typeScriptWithAllTypes).Spans(semver.ParseLoose(e.Version))
	}
	return PlugAndPlay{
		isInUse:       yarn.Dialect == model.Berry && (linker.Text == "" || linker.Text == "pnp"),
		loadsAllTypes: hasTypes && hasOldTypeScript,
	}
}

// Wants implements usage.Finder.
func (p PlugAndPlay) Wants(file string) bool {
	return p.isInUse && (path.Base(file) == "package.json" || p.loadsAllTypes && tsconfig.IsFile(file))
}

// Find implements usage.Finder.
func (PlugAndPlay) Find(f *usage.File) {
	switch w := ownerOf(f.Project, f.Path); {
	case w == nil:
	case tsconfig.IsFile(f.Path):
		limitTypes(f, w)
	case path.Dir(f.Path) == w.Path:
		findRequireHook(f, w)
	}
}

// ownerOf returns the workspace that a file is in, or nil if it is in a project with a yarn.lock of its own.
func ownerOf(project *usage.Project, file string) *model.Workspace {
	for folder := path.Dir(file); ; folder = path.Dir(folder) {
		for _, w := range project.Workspaces {
			if w.Path == folder && w.Skipped == "" {
				return w.Workspace
			}
		}
		if folder == "." || project.Has(folder+"/yarn.lock") {
			return nil
		}
	}
}

// limitTypes lists the packages of @types that a workspace declares, which are all that TypeScript loaded
// under Plug'n'Play. In node_modules it would also load those of every dependency, and their globals may clash.
func limitTypes(f *usage.File, w *model.Workspace) {
	chain, isWhole := tsconfig.Chain(f)
	inheritsList := func(base tsconfig.Config) bool {
		return ownerOf(f.Project, base.Path) == w && hasSources(f.Project, base)
	}
	if tsconfig.HasOption(chain, "types") || tsconfig.HasOption(chain, "typeRoots") {
		return
	}
	if !hasSources(f.Project, chain[0]) || slices.ContainsFunc(chain[1:], inheritsList) {
		return
	}
	const reason = "TypeScript would load all of node_modules/@types, and not only what the workspace declares"
	root, member := chain[0].Root, `"types": `+declaredTypes(w)
	switch options := root.Get("compilerOptions"); {
	case !isWhole:
		advice := "set " + member + ", unless the file that this extends has a list"
		f.Leave(model.StopsScript, root.Get("extends").Start(), reason, advice)
	case strings.HasPrefix(options.Raw(), "{"):
		f.Replace(model.UseSetting, options.Prepend(member), reason)
	case !options.Exists():
		f.Replace(model.UseSetting, root.Prepend(`"compilerOptions": { `+member+" }"), reason)
	}
}

// hasSources reports whether a file is for compiling, and not only a base for others or a list of references.
func hasSources(project *usage.Project, c tsconfig.Config) bool {
	files, include := c.Root.Get("files"), c.Root.Get("include")
	if !strings.HasPrefix(c.Root.Raw(), "{") || files.Exists() || include.Exists() {
		return len(files.Items())+len(include.Items()) > 0
	}
	folder := strings.TrimSuffix(c.Path, path.Base(c.Path))
	return slices.ContainsFunc(project.Files, func(file string) bool {
		return strings.HasPrefix(file, folder) && slices.Contains([]string{".ts", ".tsx", ".mts", ".cts"}, path.Ext(file))
	})
}

// declaredTypes returns the value for "types", as JSON.
func declaredTypes(w *model.Workspace) string {
	var names []string
	for _, dep := range slices.Concat(w.Dependencies, w.DevDependencies, w.OptionalDependencies) {
		if name, isTypes := strings.CutPrefix(dep.Name, "@types/"); isTypes {
			names = append(names, jsonio.Quote(name))
		}
	}
	slices.Sort(names)
	return "[" + strings.Join(slices.Compact(names), ", ") + "]"
}

// findRequireHook lists a Mocha that compiles tests with Babel. Mocha tries import() first. Plug'n'Play's loader
// took each .js file for CommonJS, but Node 20.19 and later guess from its syntax, and then skip Babel's hook.
func findRequireHook(f *usage.File, w *model.Workspace) {
	const flag = "--no-experimental-detect-module"
	root := jsontree.Parse(f.Text)
	_, hasHook := slices.Concat(w.Dependencies, w.DevDependencies).Get("@babel/register")
	if !hasHook || root.Get("type").Exists() || strings.Contains(f.Text, flag) {
		return
	}
	for _, script := range root.Get("scripts").Members() {
		if slices.Contains(strings.Fields(script.Text()), "mocha") {
			const what = "without Plug'n'Play, Node 20.19 and later load tests that use import as ES modules, " +
				"and skip @babel/register"
			f.Leave(model.StopsScript, script.Start(), what, "start each script that runs mocha with NODE_OPTIONS="+flag)
			return
		}
	}
}
