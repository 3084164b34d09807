package settings

import (
	"strings"

	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

const noPlugAndPlay = "it is for Plug'n'Play, and Bun installs into node_modules"

// findEditorSettings undoes what `yarn dlx @yarnpkg/sdks` writes.
func findEditorSettings(f *usage.File) {
	root := jsontree.Parse(f.Text)
	isTypeScript := func(n jsontree.Node) bool { return strings.HasSuffix(n.Key, ".tsdk") }
	for _, setting := range root.Members() {
		switch {
		case isTypeScript(setting) && isInSDKs(setting.Text()):
			set(f, setting, "node_modules/typescript/lib", noPlugAndPlay)
		case setting.Key == "npm.packageManager" && setting.Text() == "yarn":
			set(f, setting, "bun", namesYarn)
		}
	}
	remove(f, root, noPlugAndPlay, func(setting jsontree.Node) bool {
		return !isTypeScript(setting) && isInSDKs(setting.Text())
	})
}

func isInSDKs(file string) bool {
	return strings.Contains(file, ".yarn/sdks") || strings.Contains(file, ".vscode/pnpify")
}

func findEditorExtensions(f *usage.File) {
	remove(f, jsontree.Parse(f.Text).Get("recommendations"), noPlugAndPlay, func(extension jsontree.Node) bool {
		return extension.Text() == "arcanis.vscode-zipfs"
	})
}

// findYarnsFolder lists the values that start one of Yarn's files, which are about to be removed.
func findYarnsFolder(f *usage.File) {
	for _, value := range jsontree.Parse(f.Text).Strings() {
		text := value.Text()
		if isInSDKs(text) || strings.Contains(text, ".yarn/releases/") || strings.Contains(text, ".pnp.cjs") {
			const advice = "name the tool in node_modules instead"
			f.Leave(model.StopsNothing, value.Start(), "the editor starts one of Yarn's files", advice)
		}
	}
}
