package script

import (
	"path"
	"slices"
	"strings"
)

// A script does not say where it is started, so its folder is often not known. Its cd commands still tell the project.

// anywhere is the likely folder after a move that cannot be followed.
const anywhere = "?"

// likelyFolder returns where a word most likely leads from a folder that is not known: to a folder that exists below
// the last likely one, the project's root, the script's own folder or the top.
func (t *translator) likelyFolder(w word) string {
	tail := w.value
	starts := []string{t.likely, t.at.Project, path.Dir(t.at.File), "."}
	if !w.isFixed {
		last := len(w.bytes) - 1
		for last >= 0 && !w.bytes[last].isExpansion {
			last--
		}
		value := t.at.Variables[strings.Trim(w.value[:last+1], "${}")]
		tail, starts = value+w.value[last+1:], starts[1:]
	}
	tail = strings.TrimLeft(tail, "/")
	namesNoFolder := strings.Trim(tail, "./") == "" && (!w.isFixed || t.likely == "" || t.likely == anywhere)
	if namesNoFolder || strings.ContainsAny(tail, "*?") {
		return anywhere
	}
	for _, start := range starts {
		if folder := joinFolder(start, tail); start != anywhere && folder != "" && t.hasFolder(folder) {
			return folder
		}
	}
	return anywhere
}

func (r *Repository) hasFolder(name string) bool {
	i, _ := slices.BinarySearch(r.Paths, name+"/")
	return name == "." || i < len(r.Paths) && strings.HasPrefix(r.Paths[i], name+"/")
}

// likelyProjects returns the projects that a command in a folder that is not known can belong to.
func (t *translator) likelyProjects() []*Project {
	if t.likely != "" && t.likely != anywhere {
		if p := t.ProjectAround(t.likely); p != nil {
			return []*Project{p}
		}
	}
	if t.likely == anywhere && !t.at.IsDocument && strings.Contains(t.text, "git clone") { // that may be anybody's project
		return nil
	}
	if t.at.Project == "" {
		return t.Projects
	}
	own := t.ProjectAround(t.at.Project)
	if own != nil && t.likely != anywhere {
		return []*Project{own}
	}
	return slices.DeleteFunc(slices.Clone(t.Projects), func(p *Project) bool {
		return p != own && (t.likely != anywhere || !t.namesFolder(p.Root))
	})
}

// namesFolder reports whether the text has the name of a folder as a word, or as a part of a path.
func (t *translator) namesFolder(folder string) bool {
	isBetween := func(r rune) bool { return strings.ContainsRune(" \t\r\n\"'/;,=(){}", r) }
	return folder != "." && slices.Contains(strings.FieldsFunc(t.text, isBetween), path.Base(folder))
}
