package cleanup

import (
	"net/url"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/text/doc"
)

// A kind says what a path of a project is to the clean-up.
type kind int

const (
	projects  kind = iota // the project's own
	mixed                 // a folder in which each entry has its own kind
	yarns                 // Yarn's, and kept for --undo
	generated             // the same, but written by every install
	installed             // Yarn's, and too large to keep
)

// A folder has Yarn's files, and knows what they say of the files in .yarn.
type folder struct {
	root     string
	lockfile string
	// imported are the plugins that `yarn plugin import` has fetched. One that the project wrote has no other copy.
	imported []string
}

// readFolder passes over a file that it cannot read, so that what the file names stays.
func readFolder(p *plan.Plan, root string) folder {
	f := folder{root: root}
	f.lockfile, _ = p.Text(path.Join(root, "yarn.lock"))
	settings, _ := p.Text(path.Join(root, ".yarnrc.yml"))
	for _, plugin := range doc.Format(doc.YAML).Parse(settings).Get("plugins").Items() {
		if plugin.Get("spec") != nil {
			f.imported = append(f.imported, path.Clean(plugin.Get("path").Text()))
		}
	}
	return f
}

// kindOf takes a path that starts with one of yarnFiles.
func (f folder) kindOf(name string) kind {
	names := strings.Split(name, "/")
	switch {
	case name == ".yarn":
		return mixed
	case name == ".pnp":
		return installed
	case strings.HasPrefix(name, ".pnp."):
		return generated
	case len(names) == 1:
		return yarns
	}
	base := path.Base(name)
	switch names[1] {
	case "cache", "unplugged", "install-state.gz", "build-state.yml", "virtual", "$$virtual", "__virtual__":
		return installed
	case "sdks", "pnpify":
		return yarns
	case "releases":
		return yarnsIf(names, strings.HasPrefix(base, "yarn") || strings.HasPrefix(base, "berry"))
	case "versions":
		return yarnsIf(names, path.Ext(base) == ".yml")
	case "plugins":
		holdsImported := func(plugin string) bool { return strings.HasPrefix(plugin, name+"/") }
		if slices.ContainsFunc(f.imported, holdsImported) {
			return mixed
		}
		return yarnsIf(names, len(names) > 2 && names[2] == "@yarnpkg" || slices.Contains(f.imported, name))
	case "patches":
		isNamed := func(spelling string) bool { return strings.Contains(f.lockfile, spelling) }
		return yarnsIf(names, isNamed(name) || isNamed(url.QueryEscape(name)))
	}
	return projects
}

// yarnsIf is for a folder of .yarn in which the project may have files too.
func yarnsIf(names []string, isYarns bool) kind {
	switch {
	case len(names) == 2:
		return mixed
	case isYarns:
		return yarns
	}
	return projects
}
