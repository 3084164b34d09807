package testbed

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Link is one dependency of an installed package, and what Node finds for it.
type Link struct {
	From, Name, Range string
	// To is name@version, or "" if nothing is found. A workspace has " (workspace)" after that.
	To string
	// Dir is the real path of what is found, or "".
	Dir string `json:",omitempty"`
	// IsPeer is true for a required peer. Optional peers are left out.
	IsPeer bool
}

// Tree returns the links of all that is installed for the workspaces in dirs, by Node's rule
// of looking in each node_modules upwards from the real path. It does not enter bundled dependencies.
func (p *Project) Tree(dirs ...string) []Link {
	workspaces := []string{p.Dir}
	for _, dir := range dirs {
		workspaces = append(workspaces, filepath.Join(p.Dir, dir))
	}
	id := func(dir string) string {
		if slices.Contains(workspaces, dir) {
			return readManifest(dir).ID() + " (workspace)"
		}
		return readManifest(dir).ID()
	}
	var links []Link
	queue := slices.Clone(workspaces)
	for i := 0; i < len(queue); i++ {
		dir := queue[i]
		for _, link := range declaredLinks(readManifest(dir), i < len(workspaces)) {
			link.From = id(dir)
			link.Dir = p.find(dir, link.Name)
			if link.Dir != "" {
				link.To = id(link.Dir)
			}
			if link.Dir != "" && !link.IsPeer && !slices.Contains(queue, link.Dir) {
				queue = append(queue, link.Dir)
			}
			links = append(links, link)
		}
	}
	return links
}

// declaredLinks returns the name and range of each dependency that a package needs to find, by name.
func declaredLinks(m Manifest, isWorkspace bool) []Link {
	byName := map[string]Link{}
	for name, wanted := range m.PeerDependencies {
		if !m.PeerDependenciesMeta[name].Optional {
			byName[name] = Link{Name: name, Range: wanted, IsPeer: true}
		}
	}
	groups := []Ranges{m.Dependencies, m.OptionalDependencies}
	if isWorkspace {
		groups = append(groups, m.DevDependencies)
	}
	for _, group := range groups {
		for name, wanted := range group {
			byName[name] = Link{Name: name, Range: wanted}
		}
	}
	for _, name := range m.BundleDependencies {
		delete(byName, name)
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b Link) int { return strings.Compare(a.Name, b.Name) })
}

// find returns the real path of the package that a folder gets for a name, or "".
func (p *Project) find(from, name string) string {
	for ; strings.HasPrefix(from, p.Dir); from = filepath.Dir(from) {
		dir, err := filepath.EvalSymlinks(filepath.Join(from, "node_modules", name))
		if err == nil && readManifest(dir).Name != "" {
			return dir
		}
	}
	return ""
}

func readManifest(dir string) Manifest {
	text, _ := os.ReadFile(filepath.Join(dir, "package.json"))
	return parseManifest(text)
}

// Edges returns the distinct links that are no peers, one a line, in order.
func Edges(links []Link) string {
	var lines []string
	for _, link := range links {
		if !link.IsPeer {
			lines = append(lines, link.From+" > "+link.Name+" = "+link.To+"\n")
		}
	}
	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), "")
}
