package ci

import (
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// A word is a run of characters that may be a path or a glob.
type word struct {
	text  string
	start int
}

func words(value string) (all []word) {
	const separators = whiteSpace + `'"(),[]!`
	for at := 0; at < len(value); at++ {
		size := strings.IndexAny(value[at:]+" ", separators)
		if size > 0 {
			all = append(all, word{value[at : at+size], at})
		}
		at += size
	}
	return all
}

// rootFile returns the last part of a path, unless the path starts with one of the project's folders.
// Any other start may be a glob, a variable, or the place of the checkout.
func (d *document) rootFile(name string) string {
	name = path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:]
	if folder, _, isNested := strings.Cut(name, "/"); isNested {
		files := d.Project.Files
		if i, _ := slices.BinarySearch(files, folder+"/"); i < len(files) && strings.HasPrefix(files[i], folder+"/") {
			return ""
		}
	}
	return strings.TrimLeft(path.Base(name), "*")
}

func (d *document) namesRootLockfile(value string) bool {
	return slices.ContainsFunc(words(value), func(w word) bool { return d.rootFile(w.text) == automation.YarnLock })
}

// renamedFiles returns the changes that give a value Bun's lockfile and settings in place of Yarn's.
func (d *document) renamedFiles(value string) (changes []script.Change) {
	for _, w := range words(value) {
		old, renamed := d.rootFile(w.text), automation.BunLock
		switch old {
		case automation.YarnLock:
		case ".yarnrc", ".yarnrc.yml":
			renamed = "bunfig.toml"
		default:
			continue
		}
		if end := w.start + len(w.text); strings.HasSuffix(w.text, old) {
			changes = append(changes, ciChange(end-len(old), end, renamed))
		}
	}
	return changes
}

func ciChange(start, end int, text string) script.Change {
	return script.Change{Change: span.Change{Start: start, End: end, Text: text}, Kind: model.UseCI}
}

// renameFiles applies renamedFiles to a string, or to those of a sequence.
func (d *document) renameFiles(node *yaml.Node) {
	for _, item := range scalars(node) {
		if s, ok := d.scalar(item); ok {
			d.ReplaceIn(s, d.renamedFiles(s.Value)...)
		}
	}
}

// renameCacheKeys gives cache keys Bun's lockfile, and "bun" for "yarn", so that no cache of Yarn's is restored.
func (d *document) renameCacheKeys(node *yaml.Node) {
	for _, item := range scalars(node) {
		if s, ok := d.scalar(item); ok {
			d.ReplaceIn(s, append(d.renamedFiles(s.Value), renamedLabels(s.Value)...)...)
		}
	}
}

// renamedLabels replaces "yarn" where it is a part of a key between dashes, and outside of {{ }}.
func renamedLabels(key string) (changes []script.Change) {
	isBoundary := func(at int) bool { return at < 0 || at >= len(key) || strings.IndexByte("-_\n", key[at]) >= 0 }
	for at := range len(key) {
		if !strings.HasPrefix(key[at:], "yarn") || !isBoundary(at-1) || !isBoundary(at+len("yarn")) {
			continue
		}
		if strings.LastIndex(key[:at], "{{") <= strings.LastIndex(key[:at], "}}") {
			changes = append(changes, ciChange(at, at+len("yarn"), "bun"))
		}
	}
	return changes
}

// moveCachedFolders puts Bun's cache in place of Yarn's. A string may have several paths, one a line.
func (d *document) moveCachedFolders(node *yaml.Node) {
	for _, item := range scalars(node) {
		s, ok := d.scalar(item)
		if !ok {
			continue
		}
		changes, start := d.renamedFiles(s.Value), 0
		for line := range strings.Lines(s.Value) {
			if name := strings.TrimSpace(line); automation.IsYarnCache(name) && name[0] != '!' && name[0] != '#' {
				at := start + strings.Index(line, name)
				changes = append(changes, ciChange(at, at+len(name), "~/"+automation.BunCache))
			}
			start += len(line)
		}
		d.ReplaceIn(s, changes...)
	}
}
