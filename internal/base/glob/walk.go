package glob

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
)

// Expand returns the paths under root that the pattern matches, regardless of its negation.
// A literal name at the end is not looked up, so some of the paths may not exist.
// Wildcards match only folders and links, and pass over node_modules.
func (p Pattern) Expand(root string) []string {
	w := walker{root: root, followsLinks: p.syntax == Picomatch}
	for _, segments := range p.alternatives {
		w.walk(".", segments)
	}
	return w.found
}

type walker struct {
	root string
	// followsLinks means that "**" also descends into a linked folder, instead of ending there.
	followsLinks bool
	found        []string
}

// walk finds the matches of segments below dir.
func (w *walker) walk(dir string, segments []segment) {
	if len(segments) == 0 {
		w.found = append(w.found, dir)
		return
	}
	first, rest := segments[0], segments[1:]
	switch {
	case !first.isWild():
		w.walk(path.Join(dir, first.text), rest)
	case first.isGlobstar():
		w.walkGlobstar(dir, rest)
	default:
		for _, entry := range w.folders(dir) {
			if first.matches(entry.Name()) {
				w.walk(path.Join(dir, entry.Name()), rest)
			}
		}
	}
}

// walkGlobstar finds the matches of rest below dir, and below each folder under it.
func (w *walker) walkGlobstar(dir string, rest []segment) {
	for len(rest) > 0 && rest[0].isGlobstar() {
		rest = rest[1:]
	}
	w.walk(dir, rest)
	for _, entry := range w.folders(dir) {
		switch child := path.Join(dir, entry.Name()); {
		case isHidden(entry.Name()):
		case entry.IsDir(), w.followsLinks && !w.leadsBack(child):
			w.walkGlobstar(child, rest)
		default:
			w.walk(child, rest)
		}
	}
}

// leadsBack reports whether a link points to a folder on its own path, which would never end.
func (w *walker) leadsBack(link string) bool {
	target, err := os.Stat(filepath.Join(w.root, link))
	if err != nil {
		return true
	}
	for dir := path.Dir(link); ; dir = path.Dir(dir) {
		if info, err := os.Stat(filepath.Join(w.root, dir)); err == nil && os.SameFile(info, target) {
			return true
		}
		if dir == "." {
			return false
		}
	}
}

// folders lists the entries of dir in which a workspace may be. A folder that cannot be read has none.
func (w *walker) folders(dir string) []fs.DirEntry {
	entries, _ := os.ReadDir(filepath.Join(w.root, dir))
	return slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		isFolderOrLink := entry.IsDir() || entry.Type() == fs.ModeSymlink
		return !isFolderOrLink || entry.Name() == "node_modules"
	})
}
