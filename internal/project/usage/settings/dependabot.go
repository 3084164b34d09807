package settings

import (
	"path"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// findDependabot changes the ecosystem of the updates that are for this project. Dependabot calls Yarn's "npm".
func findDependabot(f *usage.File) {
	var file struct {
		Updates []struct {
			Ecosystem   yaml.Node `yaml:"package-ecosystem"`
			Directory   string
			Directories []string
		}
	}
	if err := yaml.Unmarshal([]byte(textfile.MaskLegacy(f.Text)), &file); err != nil {
		f.Leave(model.StopsNothing, 0, "this file does not parse", `set the package-ecosystem of this project to "bun"`)
		return
	}
	for _, update := range file.Updates {
		node := &update.Ecosystem
		if node.Value != "npm" && node.Value != "yarn" {
			continue
		}
		ours, others := classify(f.Project, append(update.Directories, update.Directory))
		if !ours {
			continue
		}
		value, isLocated := span.YAML(f.Text, node)
		change := script.Change{Change: span.Change{End: len(node.Value), Text: "bun"}, Kind: model.UseSetting}
		change.Reason = "Dependabot updates bun.lock only for the ecosystem bun"
		if others || !isLocated || !f.ReplaceIn(value, change) {
			const what = "this entry would not update bun.lock, and is also for other projects"
			const advice = `give this project an entry of its own, with the package-ecosystem "bun"`
			f.Leave(model.StopsNothing, span.YAMLOffset(f.Text, node), what, advice)
		}
	}
}

// classify reports whether the patterns match a workspace, and whether they match a project with another lockfile.
func classify(project *usage.Project, patterns []string) (ours, others bool) {
	for _, text := range patterns {
		if text == "" {
			continue
		}
		pattern := glob.Parse(text)
		for _, w := range project.Workspaces {
			ours = ours || pattern.Matches(w.Path)
		}
		for _, file := range project.Files {
			isLockfile := strings.HasSuffix(file, "/yarn.lock") || strings.HasSuffix(file, "/package-lock.json")
			others = others || isLockfile && pattern.Matches(path.Dir(file)) && !isWorkspace(project, path.Dir(file))
		}
	}
	return ours, others
}
