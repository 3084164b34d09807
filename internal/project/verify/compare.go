package verify

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/internal/project/plan"
	"yarn2bun/pkg/model"
)

// compare follows each dependency from the workspaces as Node.js would, and says where it finds something else than
// bun.lock has. It passes over peers, which get what their place offers, and over what comes inside an archive.
func compare(root string, g *graph.Graph) (differences []string) {
	type copyOf struct {
		*graph.Package
		folder string
	}
	var queue []copyOf
	isQueued := map[copyOf]bool{}
	visit := func(c copyOf) {
		if !isQueued[c] {
			queue, isQueued[c] = append(queue, c), true
		}
	}
	for _, w := range g.RootAndMembers() {
		folder, _ := plan.RealPath(filepath.Join(root, w.Dir())) // Bun has just read it
		visit(copyOf{w, folder})
	}
	omitsDev := omitsDevDependencies(root)
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, e := range g.Edges(from.Package) {
			want := g.Package(e.To)
			if want == nil || e.Group.IsPeer() || e.Bundled || e.Group == graph.Dev && omitsDev {
				continue
			}
			name := g.NameOf(&e)
			folder := resolve(from.folder, name)
			switch found := differenceFrom(want, folder, root); {
			case found == "" && want.Workspace == nil && want.Kind != model.KindLink:
				visit(copyOf{want, folder})
			case found == "":
			case (e.Group == graph.Optional || isForSomePlatforms(want)) && mayShowInstead(g, folder, root):
			default:
				differences = append(differences, fmt.Sprintf("%s finds %s for %s, and bun.lock has %s", from.Label(), found, name, want.Label()))
			}
		}
	}
	return differences
}

// resolve returns the real path of the package that code in a folder gets for a name, or "".
func resolve(folder, name string) string {
	for ; ; folder = filepath.Dir(folder) {
		if found, err := filepath.EvalSymlinks(filepath.Join(folder, "node_modules", name)); err == nil {
			return found
		}
		if folder == filepath.Dir(folder) {
			return ""
		}
	}
}

// differenceFrom says in a few words what is in a folder, or returns "" if it is the package.
// Only a registry promises that the version in the archive is the one that is locked.
func differenceFrom(want *graph.Package, folder, root string) string {
	if folder == "" {
		return "nothing"
	}
	if own, _ := plan.RealPath(filepath.Join(root, want.Dir())); want.Workspace != nil && own == folder {
		return ""
	}
	if want.Workspace == nil && want.Kind != model.KindRegistry {
		return ""
	}
	installed, err := manifest.ReadFolder(folder)
	switch {
	case err != nil:
		return "a folder without a readable package.json"
	case plainVersion(installed.Version) == plainVersion(want.Version), want.Workspace != nil && want.Version == "":
		return ""
	}
	return "version " + cmp.Or(installed.Version, "none")
}

// mayShowInstead reports whether a folder can be what code finds where Bun has left a package out:
// nothing, a package above the project, or another one that is locked.
func mayShowInstead(g *graph.Graph, folder, root string) bool {
	if top, _ := plan.RealPath(root); folder == "" || !isWithin(folder, top) {
		return true
	}
	installed, err := manifest.ReadFolder(folder)
	return err != nil || slices.ContainsFunc(g.Packages, func(p graph.Package) bool {
		return p.Name == installed.Name && (p.Kind != model.KindRegistry || plainVersion(p.Version) == plainVersion(installed.Version))
	})
}

// plainVersion drops what a registry tidies in a version, as the "v", the zero and the build of "v1.02.3-rc.1+build".
func plainVersion(version string) string {
	version, _, _ = strings.Cut(strings.TrimLeft(version, "v= "), "+")
	parts := strings.Split(strings.ReplaceAll(version, "-", ""), ".")
	for i, part := range parts {
		parts[i] = strings.TrimLeft(part, "0")
	}
	return strings.Join(parts, ".")
}

func isForSomePlatforms(p *graph.Package) bool {
	m := p.Manifest()
	return len(m.OS)+len(m.CPU)+len(m.Libc) > 0
}

// omitsDevDependencies reports whether the settings that Bun reads have it leave them out.
func omitsDevDependencies(root string) bool {
	home, _ := os.UserHomeDir()
	home = cmp.Or(os.Getenv("XDG_CONFIG_HOME"), home)
	for _, file := range []string{filepath.Join(root, "bunfig.toml"), filepath.Join(home, ".bunfig.toml")} {
		var settings struct {
			Install struct{ Production, Dev *bool }
		}
		text, _ := os.ReadFile(file)
		_ = toml.Unmarshal(text, &settings) // Bun would have refused a faulty file
		if set := settings.Install; set.Production != nil && *set.Production || set.Dev != nil && !*set.Dev {
			return true
		}
	}
	for _, folder := range []string{root, home} {
		text, _ := os.ReadFile(filepath.Join(folder, ".npmrc"))
		for _, line := range npmrc.Parse(string(text)) {
			if strings.TrimSuffix(line.Key, "[]") == "omit" && strings.Contains(line.Raw, "dev") {
				return true
			}
		}
	}
	return false
}
