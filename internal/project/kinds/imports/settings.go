package imports

import (
	"path"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/kinds/tsconfig"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/javascript"
)

// scanTsconfig returns the packages that a tsconfig.json makes TypeScript load.
func scanTsconfig(f *scan.File) (found []javascript.Reference) {
	chain, _ := tsconfig.Chain(f)
	root := chain[0].Root
	if root == nil {
		return nil
	}
	add := func(module string, at *doc.Node, kind javascript.ReferenceKind) {
		found = append(found, javascript.Reference{Specifier: module, Offset: at.Start(), Kind: kind})
	}
	for _, base := range root.Get("extends").Items() {
		add(base.Text(), base, javascript.TypeImport)
	}
	options := root.Get("compilerOptions")
	if helpers := options.Get("importHelpers"); helpers.Raw() == "true" {
		add("tslib", helpers, javascript.ValueImport)
	}
	if source := options.Get("jsxImportSource"); source != nil {
		add(source.Text(), source, javascript.ValueImport)
	}
	for _, entry := range options.Get("types").Items() {
		add(entry.Text(), entry, javascript.TypesEntry)
	}
	if !tsconfig.HasOption(chain, "types") {
		// TypeScript then loads all of @types. Code uses these without an import, since they declare globals.
		for _, name := range []string{"node", "jest", "mocha", "jasmine"} {
			add(name, root, javascript.TypesEntry)
		}
	}
	return found
}

// toolOf returns the tool whose settings a JSON file of this name has, or "".
func toolOf(name string) string {
	switch name {
	case ".babelrc", ".babelrc.json", "babel.config.json":
		return "babel"
	case ".eslintrc", ".eslintrc.json":
		return "eslint"
	}
	return ""
}

// scanToolSettings returns the presets and plugins that Babel or ESLint load from the project's folder.
func scanToolSettings(f *scan.File) (found []javascript.Reference) {
	root := doc.ParseJSON(f.Text)
	add := func(list *doc.Node, prefix string) {
		for _, item := range list.Items() {
			if withOptions := item.Items(); len(withOptions) > 0 {
				name := withOptions[0]
				found = append(found, javascript.Reference{Specifier: fullName(name.Text(), prefix), Offset: name.Start()})
			}
		}
	}
	if toolOf(path.Base(f.Path)) == "babel" {
		add(root.Get("presets"), "babel-preset")
		add(root.Get("plugins"), "babel-plugin")
	} else {
		add(root.Get("extends"), "eslint-config")
		add(root.Get("plugins"), "eslint-plugin")
		add(root.Get("parser"), "")
	}
	return found
}

// fullName expands the short names that Babel and ESLint allow, such as "react" for "eslint-plugin-react".
func fullName(short, prefix string) string {
	if plugin, ok := strings.CutPrefix(short, "plugin:"); ok {
		return fullName(path.Dir(plugin), "eslint-plugin")
	}
	scope := specifier.Scope(short + "/")
	name := strings.TrimPrefix(short[len(scope):], "/")
	if scope == "@babel" {
		prefix = strings.TrimPrefix(prefix, "babel-")
	}
	switch {
	case prefix == "" || strings.HasPrefix(name, prefix) || strings.ContainsAny(short, ":") || packageName(short+"/x") == "":
		return short
	case name == "":
		return scope + "/" + prefix
	}
	return path.Join(scope, prefix+"-"+name)
}
