// Package settings moves the settings that name Yarn, in package.json and in the files of other tools,
// and carries Yarn's own settings over to bunfig.toml.
package settings

import (
	"path"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Finder reports the settings in the project's files.
type Finder struct{}

// Wants implements usage.Finder.
func (Finder) Wants(file string) bool { return readerOf(file) != nil }

// Find implements usage.Finder.
func (Finder) Find(f *usage.File) { readerOf(f.Path)(f) }

// readerOf returns the function for a file, or nil. Below the root, most of these names belong to other projects.
func readerOf(file string) func(*usage.File) {
	switch file {
	case ".tool-versions":
		return findToolVersions
	case "mise.toml", ".mise.toml", ".config/mise.toml":
		return findMise
	case "lerna.json":
		return findLerna
	case "nx.json", "angular.json", "turbo.json", "turbo.jsonc":
		return findTaskRunner
	case ".gitignore":
		return findIgnoredLockfile
	case ".github/dependabot.yml", ".github/dependabot.yaml":
		return findDependabot
	case ".vscode/settings.json", ".vim/coc-settings.json":
		return findEditorSettings
	case ".vscode/extensions.json":
		return findEditorExtensions
	case ".vscode/launch.json", ".vscode/tasks.json", ".devcontainer/devcontainer.json":
		return findYarnsFolder
	case "constraints.pro", "yarn.config.cjs":
		return findConstraints
	}
	switch {
	case path.Base(file) == "package.json":
		return findManifest
	case path.Ext(file) == ".code-workspace":
		return findYarnsFolder
	}
	return nil
}

// set gives a JSON string another value.
func set(f *usage.File, old jsontree.Node, value, reason string) {
	f.Replace(model.UseSetting, span.Change{Start: old.Start(), End: old.End(), Text: jsonio.Quote(value)}, reason)
}

// remove takes the members or items that match out of an object or an array.
func remove(f *usage.File, from jsontree.Node, reason string, matches func(jsontree.Node) bool) {
	for _, change := range from.Remove(matches) {
		f.Replace(model.UseSetting, change, reason)
	}
}

func hasKey(key string) func(jsontree.Node) bool {
	return func(n jsontree.Node) bool { return n.Key == key }
}

func isWorkspace(project *usage.Project, folder string) bool {
	for _, w := range project.Workspaces {
		if w.Path == folder && w.Skipped == "" {
			return true
		}
	}
	return false
}
