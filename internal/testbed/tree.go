package testbed

import (
	"encoding/json"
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
	// IsPeer is true for a required peer. Optional peers are left out.
	IsPeer bool
}

// Tree returns the links of all that is installed for the workspaces in dirs, by Node's rule
// of looking in each node_modules upwards from the real path. It does not enter bundled dependencies.
func (p *Project) Tree(dirs ...string) []Link {
	var queue []string
	for _, dir := range append([]string{"."}, dirs...) {
		queue = append(queue, filepath.Join(p.Dir, dir))
	}
	workspaces := slices.Clone(queue)
	id := func(dir string) string {
		if slices.Contains(workspaces, dir) {
			return readManifest(dir).ID() + " (workspace)"
		}
		return readManifest(dir).ID()
	}
	var links []Link
	for i := 0; i < len(queue); i++ {
		m, regular := readManifest(queue[i]), Ranges{}
		maps.Copy(regular, m.Dependencies)
		maps.Copy(regular, m.OptionalDependencies)
		if i < len(workspaces) {
			maps.Copy(regular, m.DevDependencies)
		}
		all := Ranges{}
		maps.Copy(all, m.PeerDependencies)
		maps.Copy(all, regular)
		for _, name := range slices.Sorted(maps.Keys(all)) {
			_, isRegular := regular[name]
			if slices.Contains(m.BundleDependencies, name) || !isRegular && m.PeerDependenciesMeta[name].Optional {
				continue
			}
			link := Link{From: id(queue[i]), Name: name, Range: all[name], IsPeer: !isRegular}
			if found := p.find(queue[i], name); found != "" {
				if link.To = id(found); isRegular && !slices.Contains(queue, found) {
					queue = append(queue, found)
				}
			}
			links = append(links, link)
		}
	}
	return links
}

func (p *Project) find(from, name string) string {
	for ; strings.HasPrefix(from, p.Dir); from = filepath.Dir(from) {
		if dir, err := filepath.EvalSymlinks(filepath.Join(from, "node_modules", name)); err == nil && readManifest(dir).Name != "" {
			return dir
		}
	}
	return ""
}

func readManifest(dir string) Manifest {
	text, _ := os.ReadFile(filepath.Join(dir, "package.json"))
	return parseManifest(text)
}

func parseManifest(text []byte) (m Manifest) {
	_ = json.Unmarshal(text, &m) // a field of another type stays empty
	return m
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
