package glob

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Expand returns the paths under root that the pattern matches, some of which may not be folders.
// Wildcards pass over node_modules and dot folders, and "**" does not descend through links.
func (p Pattern) Expand(root string) []string {
	if p.IsLiteral() {
		return []string{p.Text}
	}
	base, rest := doublestar.SplitPattern(p.plain)
	var options []doublestar.GlobOption
	if strings.Contains(rest, "**") {
		options = append(options, doublestar.WithNoFollow())
		if rest == "**" || strings.HasSuffix(rest, "/**") {
			rest += "/*" // so that a link at the end of the path counts
		}
	}
	found, _ := doublestar.Glob(folders(filepath.Join(root, base)), rest, options...) // a malformed pattern matches nothing
	for i := range found {
		found[i] = path.Join(base, found[i])
	}
	return slices.DeleteFunc(append(found, base), func(dir string) bool { return !p.Matches(dir) })
}

// folders is the file system under a folder, listing only where a workspace may be.
type folders string

func (f folders) Open(name string) (fs.File, error) { return os.Open(filepath.Join(string(f), name)) }

func (f folders) Stat(name string) (fs.FileInfo, error) {
	return os.Stat(filepath.Join(string(f), name))
}

func (f folders) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := os.ReadDir(filepath.Join(string(f), name))
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool {
		return e.Type().IsRegular() || e.Name() == "node_modules" || strings.HasPrefix(e.Name(), ".")
	}), err
}
