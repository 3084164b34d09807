package imports

import (
	"path"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/tsconfig"
)

// scanTsconfig returns the packages that a tsconfig.json makes TypeScript load.
func scanTsconfig(f *usage.File) (found []reference) {
	chain, _ := tsconfig.Chain(f)
	root := chain[0].Root
	if !root.Exists() {
		return nil
	}
	add := func(module string, at jsontree.Node, kind referenceKind) {
		found = append(found, reference{specifier: module, offset: at.Start(), kind: kind})
	}
	for _, base := range root.Get("extends").Items() {
		add(base.Text(), base, typeImport)
	}
	options := root.Get("compilerOptions")
	if helpers := options.Get("importHelpers"); helpers.Raw() == "true" {
		add("tslib", helpers, valueImport)
	}
	if source := options.Get("jsxImportSource"); source.Exists() {
		add(source.Text(), source, valueImport)
	}
	for _, entry := range options.Get("types").Items() {
		add(entry.Text(), entry, typesEntry)
	}
	if !tsconfig.HasOption(chain, "types") {
		// TypeScript then loads all of @types. Code uses these without an import, since they declare globals.
		for _, name := range []string{"node", "jest", "mocha", "jasmine"} {
			add(name, root, typesEntry)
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
func scanToolSettings(f *usage.File) (found []reference) {
	root := jsontree.Parse(f.Text)
	add := func(list jsontree.Node, prefix string) {
		for _, item := range list.Items() {
			if withOptions := item.Items(); len(withOptions) > 0 {
				name := withOptions[0]
				found = append(found, reference{specifier: fullName(name.Text(), prefix), offset: name.Start()})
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
