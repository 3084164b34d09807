package installed

import (
	"os"
	"path/filepath"
	"strings"
)

// Modules returns the names of the folders in a node_modules, without its links.
func Modules(modules string) (names []string) {
	entries, _ := os.ReadDir(modules)
	for _, e := range entries {
		switch name := e.Name(); {
		case !e.IsDir() || strings.HasPrefix(name, "."):
		case strings.HasPrefix(name, "@"):
			for _, inner := range Modules(filepath.Join(modules, name)) {
				names = append(names, name+"/"+inner)
			}
		default:
			names = append(names, name)
		}
	}
	return names
}

// listModules finds all that is installed below the folders, the least nested first.
func listModules(dirs []string) map[string][]string {
	byName := map[string][]string{}
	for i := 0; i < len(dirs); i++ {
		modules := filepath.Join(dirs[i], "node_modules")
		for _, name := range Modules(modules) {
			dir := filepath.Join(modules, name)
			byName[name], dirs = append(byName[name], dir), append(dirs, dir)
		}
	}
	return byName
}
