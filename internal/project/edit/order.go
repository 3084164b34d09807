package edit

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/text/doc"
)

// manifestOrder has the fields of package.json as sort-package-json and Prettier's plugin order them.
// All other fields follow, by their names.
const manifestOrder = "$schema name displayName version stableVersion private description categories keywords homepage bugs repository " +
	"funding license qna author maintainers contributors publisher sideEffects type imports exports main svelte " +
	"umd:main jsdelivr unpkg module source jsnext:main browser react-native types typesVersions typings style example " +
	"examplestyle assets bin man directories files workspaces binary scripts betterScripts wireit l10n contributes " +
	"activationEvents husky simple-git-hooks pre-commit commitlint lint-staged nano-staged config nodemonConfig " +
	"browserify babel browserslist xo prettier eslintConfig eslintIgnore npmpkgjsonlint npmPackageJsonLintConfig " +
	"npmpackagejsonlint release remarkConfig stylelint ava jest jest-junit jest-stare mocha nyc c8 tap oclif " +
	"resolutions overrides dependencies devDependencies dependenciesMeta peerDependencies peerDependenciesMeta " +
	"optionalDependencies bundledDependencies bundleDependencies extensionPack extensionDependencies flat " +
	"packageManager engines engineStrict devEngines volta languageName os cpu preferGlobal publishConfig icon badges " +
	"galleryBanner preview markdown pnpm"

// placeInManifest returns the index for a new field: after the last one that a sorter puts before it.
func placeInManifest(manifest *doc.Node, key string) int {
	order := strings.Fields(manifestOrder)
	rank := func(key string) int {
		if i := slices.Index(order, key); i >= 0 {
			return i
		}
		return len(order) + strings.Count(key[:min(len(key), 1)], "_")
	}
	index := 0
	for _, field := range manifest.Members() {
		if cmp.Or(rank(field.Key)-rank(key), strings.Compare(field.Key, key)) < 0 {
			index = field.Index() + 1
		}
	}
	return index
}

// placeByName returns the index for a new key: before the first that sorts after it.
func placeByName(object *doc.Node, key string) int {
	if i := slices.IndexFunc(object.Members(), func(member *doc.Node) bool { return member.Key > key }); i >= 0 {
		return i
	}
	return len(object.Members())
}
