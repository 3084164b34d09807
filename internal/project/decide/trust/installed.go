package trust

import (
	"os"
	"path/filepath"

	"yarn2bun/internal/metadata/installed"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/pkg/model"
)

// Installed returns name@version for each package that Yarn has unpacked in the project and that has something
// to build. A registry's metadata may lack the script, and says nothing of a binding.gyp that stands for one.
func Installed(root string, workspaces []*model.Workspace) map[string]bool {
	var dirs []string
	for _, w := range workspaces {
		dirs = append(dirs, filepath.Join(root, w.Path))
	}
	unplugged := filepath.Join(root, ".yarn", "unplugged")
	entries, _ := os.ReadDir(unplugged) // only Plug'n'Play has it
	for _, entry := range entries {
		dirs = append(dirs, filepath.Join(unplugged, entry.Name()))
	}

	builds := map[string]bool{}
	for i := 0; i < len(dirs); i++ {
		modules := filepath.Join(dirs[i], "node_modules")
		for _, name := range installed.Modules(modules) {
			dir := filepath.Join(modules, name)
			dirs = append(dirs, dir)
			if m, err := manifest.ReadFolder(dir); err == nil && (m.HasInstallScript || hasGypFile(dir)) {
				builds[m.Name+"@"+m.Version] = true
			}
		}
	}
	return builds
}

func hasGypFile(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "binding.gyp"))
	return err == nil
}
