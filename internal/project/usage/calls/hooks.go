package calls

import (
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Hooks is the finder for the commands in the JSON or YAML settings of lint-staged, husky and their like.
type Hooks struct{}

// A tool says which strings of its settings are commands.
type tool struct {
	// key, if set, is the only key whose values are commands.
	key string
	// folderKey names the folder of a command, and stands beside it or above it.
	folderKey string
	// takesArguments means that the tool appends file names.
	takesArguments bool
	// runsAtTop means that git starts the command, at the top of the repository.
	runsAtTop bool
}

func toolNamed(name string) (tool, bool) {
	switch name {
	case "lint-staged", "lintstagedrc", "nano-staged", "nanostagedrc":
		return tool{takesArguments: true}, true
	case "husky", "huskyrc", "gitHooks", "ghooks", "release-it":
		return tool{}, true
	case "simple-git-hooks":
		return tool{runsAtTop: true}, true
	case "lefthook", "lefthook-local":
		return tool{key: "run", folderKey: "root", runsAtTop: true}, true
	case "pre-commit-config":
		return tool{key: "entry", takesArguments: true, runsAtTop: true}, true
	case "nodemon", "nodemonConfig":
		return tool{key: "exec"}, true
	case "wireit":
		return tool{key: "command"}, true
	}
	return tool{}, false
}

// toolOf returns the tool whose own file this is.
func toolOf(file string) (tool, bool) {
	name, extension, _ := strings.Cut(strings.TrimPrefix(path.Base(file), "."), ".")
	if extension == "" && !strings.HasSuffix(name, "rc") || !slices.Contains([]string{"", "json", "yaml", "yml"}, extension) {
		return tool{}, false
	}
	return toolNamed(name)
}

// Wants implements usage.Finder.
func (Hooks) Wants(file string) bool {
	_, isTools := toolOf(file)
	return isTools || path.Base(file) == "package.json"
}

// Find implements usage.Finder.
func (Hooks) Find(f *usage.File) {
	if t, isTools := toolOf(f.Path); isTools {
		if isOwn(f.Project, f.Path) {
			t.findInFile(f)
		}
		return
	}
	if workspaceOf(f) == nil {
		return
	}
	manifest := jsontree.Parse(f.Text)
	for _, field := range append(manifest.Members(), manifest.Get("config", "ghooks")) {
		if t, ok := toolNamed(field.Key); ok {
			t.findInJSON(f, field, "", t.folder(f))
		}
	}
}

func (t tool) folder(f *usage.File) string {
	switch folder := path.Dir(f.Path); {
	case !t.runsAtTop:
		return folder
	case f.Project.IsRepository:
		return "."
	}
	return ""
}

func (t tool) findInFile(f *usage.File) {
	if root := jsontree.Parse(f.Text); root.Exists() {
		t.findInJSON(f, root, "", t.folder(f))
		return
	}
	var document yaml.Node
	if yaml.Unmarshal([]byte(textfile.MaskLegacy(f.Text)), &document) == nil { // else its calls are listed by their lines
		t.findInYAML(f, &document, "", t.folder(f))
	}
}

func (t tool) findInJSON(f *usage.File, node jsontree.Node, key, folder string) {
	switch raw := node.Raw(); {
	case strings.HasPrefix(raw, "{"):
		if t.folderKey != "" {
			folder = below(folder, node.Get(t.folderKey).Text())
		}
		for _, member := range node.Members() {
			t.findInJSON(f, member, member.Key, folder)
		}
	case strings.HasPrefix(raw, "["):
		for _, item := range node.Items() {
			t.findInJSON(f, item, key, folder)
		}
	default:
		if text, ok := span.JSON(f.Text, node.Start(), node.End()); ok {
			t.translate(f, text, key, folder)
		}
	}
}

func (t tool) findInYAML(f *usage.File, node *yaml.Node, key, folder string) {
	if node.Kind != yaml.MappingNode {
		for _, item := range node.Content {
			t.findInYAML(f, item, key, folder)
		}
		if text, ok := span.YAML(f.Text, node); ok {
			t.translate(f, text, key, folder)
		}
		return
	}
	for pair := range slices.Chunk(node.Content, 2) {
		if t.folderKey != "" && pair[0].Value == t.folderKey {
			folder = below(folder, pair[1].Value)
		}
	}
	for pair := range slices.Chunk(node.Content, 2) {
		t.findInYAML(f, pair[1], pair[0].Value, folder)
	}
}

// below returns a folder inside another, or "" if that is not known.
func below(folder, relative string) string {
	if folder == "" || path.IsAbs(relative) || strings.Contains(relative, "..") {
		return ""
	}
	return path.Join(folder, relative)
}

func (t tool) translate(f *usage.File, text span.String, key, folder string) {
	if t.key == "" || key == t.key {
		f.Translate(text, script.Place{Folder: folder, TakesArguments: t.takesArguments}, model.StopsScript)
	}
}

// Finish implements usage.Finisher. The hooks that husky 4 installs do nothing under a package manager that it
// does not know.
func (Hooks) Finish(p *usage.Project, found *finding.Set) {
	isHusky4 := slices.ContainsFunc(p.Locked["husky"], func(e *model.Entry) bool { return strings.HasPrefix(e.Version, "4.") })
	for _, w := range p.Workspaces {
		if line, isDeclared := w.Lines["husky"]; isDeclared && isHusky4 {
			found.Add(&model.Todo{
				Stops: model.StopsScript, Source: model.Source{File: w.File, Line: line},
				What: "husky 4 does not know Bun, and skips every git hook", Advice: "update husky, and move the hooks into .husky",
			})
		}
	}
}
