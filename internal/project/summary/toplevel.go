package summary

import (
	"os"
	"path/filepath"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/installed"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/pkg/model"
)

// topLevelChanges compares the plain keys with node_modules, if Yarn made that.
func topLevelChanges(g *graph.Graph, modules string) []Change {
	changes := []Change{}
	if !isYarns(modules) {
		return changes
	}
	isNested := map[string]bool{} // only a name with several keys can have another version at the top
	for _, at := range g.Keys.Places {
		if at.Prefix() != "" {
			isNested[at.Name] = true
		}
	}
	for _, name := range installed.Modules(modules) {
		top := g.Keys.Top.Find(name)
		if top != nil && (!isNested[name] || top.Held.Kind == model.KindLink) {
			continue
		}
		switch m, err := manifest.ReadFolder(filepath.Join(modules, name)); {
		case err != nil: // it is no package
		case top == nil:
			changes = append(changes, Change{Name: name, Yarn: m.Version})
		case top.Held.Version != m.Version:
			changes = append(changes, Change{Name: name, Yarn: m.Version, Bun: top.Held.Version})
		}
	}
	return changes
}

// isYarns reports whether a node_modules has the file in which Yarn v1 or Berry notes what it installed.
func isYarns(modules string) bool {
	for _, note := range []string{".yarn-integrity", ".yarn-state.yml"} {
		if _, err := os.Stat(filepath.Join(modules, note)); err == nil {
			return true
		}
	}
	return false
}
