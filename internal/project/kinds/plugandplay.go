package kinds

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/kinds/tsconfig"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// This file has what works only because Plug'n'Play has no node_modules.

func usesPlugAndPlay(f *scan.File) bool { return f.Project != nil && f.Project.UsesPlugAndPlay() }

// loadsAllTypes reports whether TypeScript would load every package in node_modules/@types, as it does before 6.
func loadsAllTypes(p *scan.Project) bool {
	isOld := func(version string) bool { return semver.ParseRange("<6.0.0-0").Spans(semver.ParseLoose(version)) }
	if slices.ContainsFunc(p.LockedVersions("typescript"), isOld) {
		for name := range p.Locked {
			if strings.HasPrefix(name, "@types/") {
				return true
			}
		}
	}
	return false
}

// limitTypes lists the packages of @types that a workspace declares, which are all that TypeScript loaded
// under Plug'n'Play. In node_modules it would also load those of every dependency, and their globals may clash.
func limitTypes(f *scan.File, _ string) {
	w := f.Scripts.WorkspaceAt(f.Owner.Workspace)
	chain, isWhole := tsconfig.Chain(f)
	inheritsList := func(base tsconfig.Config) bool {
		return f.Repo.Owner(base.Path).Workspace == f.Owner.Workspace && hasSources(f, base)
	}
	if w == nil || !loadsAllTypes(f.Project) || tsconfig.HasOption(chain, "types") || tsconfig.HasOption(chain, "typeRoots") {
		return
	}
	if !hasSources(f, chain[0]) || slices.ContainsFunc(chain[1:], inheritsList) {
		return
	}
	const reason = "TypeScript would load all of node_modules/@types, and not only what the workspace declares"
	names := declaredTypes(w)
	var items []*doc.Node
	for _, name := range names {
		items = append(items, doc.Text(name))
	}
	root, member := f.Doc.Root(), doc.List(items...).OnOneLine().Named("types")
	switch options := root.Get("compilerOptions"); {
	case !isWhole:
		f.Leave(root.Get("extends").Start(), finding.AllTypes.With(strings.Join(names, ", ")))
	case options.Is(doc.Mapping):
		f.Edit(model.UseSetting, reason, options.Insert(0, member))
	case options == nil:
		f.Edit(model.UseSetting, reason, root.Insert(0, doc.Map(member).OnOneLine().Named("compilerOptions")))
	}
}

// hasSources reports whether a file is for compiling, and not only a base for others or a list of references.
func hasSources(f *scan.File, c tsconfig.Config) bool {
	files, include := c.Root.Get("files"), c.Root.Get("include")
	if !c.Root.Is(doc.Mapping) || files != nil || include != nil {
		return len(files.Items())+len(include.Items()) > 0
	}
	return slices.ContainsFunc(f.Repo.Below(path.Dir(c.Path)), func(file string) bool {
		return slices.Contains([]string{".ts", ".tsx", ".mts", ".cts"}, path.Ext(file))
	})
}

func declaredTypes(w *script.Workspace) (names []string) {
	for _, dependency := range slices.Concat(w.Dependencies, w.DevDependencies, w.OptionalDependencies) {
		if name, isTypes := strings.CutPrefix(dependency.Name, "@types/"); isTypes {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// listRequireHook lists a Mocha that compiles tests with Babel. Mocha tries import() first. Plug'n'Play's loader
// took each .js file for CommonJS, but Node 20.19 and later guess from its syntax, and then skip Babel's hook.
func listRequireHook(f *scan.File, w *script.Workspace) {
	root := f.Doc.Root()
	_, hasHook := slices.Concat(w.Dependencies, w.DevDependencies).Get("@babel/register")
	if !hasHook || !usesPlugAndPlay(f) || root.Get("type") != nil || strings.Contains(f.Text, "--no-experimental-detect-module") {
		return
	}
	for _, script := range root.Get("scripts").Members() {
		if slices.Contains(strings.Fields(script.Text()), "mocha") {
			f.Leave(script.Start(), finding.BabelRegister.With())
			return
		}
	}
}

// readTypeScriptSDK undoes what `yarn dlx @yarnpkg/sdks` writes into the settings at a selector.
func readTypeScriptSDK(f *scan.File, at, base, reason string) {
	if !governs(f, base) {
		return
	}
	var obsolete []*doc.Node
	for _, setting := range f.Doc.Root().First(at).Members() {
		switch {
		case !wordlist.AnyIn(setting.Text(), ".yarn/sdks .vscode/pnpify"):
		case strings.HasSuffix(setting.Key, ".tsdk"):
			f.Edit(model.UseSetting, reason, setting.Set("node_modules/typescript/lib"))
		default:
			obsolete = append(obsolete, setting)
		}
	}
	f.Edit(model.UseSetting, reason, doc.Remove(obsolete...))
}
