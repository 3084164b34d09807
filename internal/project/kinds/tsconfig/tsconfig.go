// Package tsconfig reads a project's tsconfig.json files, and follows their "extends".
package tsconfig

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
)

// Config is one file.
type Config struct {
	Path string
	Root *doc.Node
}

// IsFile reports whether a path is named as such files are.
func IsFile(file string) bool {
	name := path.Base(file)
	return strings.HasPrefix(name, "tsconfig") && strings.HasSuffix(name, ".json")
}

// Chain returns a file and all that it extends in the project, the nearest first.
// isWhole is false if it also extends a file from elsewhere, such as a package.
func Chain(f *scan.File) (chain []Config, isWhole bool) {
	chain, isWhole = []Config{{Path: f.Path, Root: doc.ParseJSON(f.Text)}}, true
	for i := 0; i < len(chain); i++ {
		for _, base := range chain[i].Root.Get("extends").Items() {
			file := locate(f, chain[i].Path, base.Text())
			switch {
			case file == nil:
				isWhole = false
			case !slices.ContainsFunc(chain, func(c Config) bool { return c.Path == file.Path }):
				chain = append(chain, Config{Path: file.Path, Root: doc.ParseJSON(file.Text)})
			}
		}
	}
	return chain, isWhole
}

// locate opens what a file extends, by its path or by the name of a workspace. It returns nil for anything else.
func locate(f *scan.File, from, base string) *scan.File {
	name := path.Join(path.Dir(from), base)
	if f.Project != nil && !strings.HasPrefix(base, ".") {
		for packageName := range specifier.LevelsSeq(base) {
			if folder, ok := f.Project.Folders[packageName]; ok {
				name = path.Join(folder, base[len(packageName):])
			}
			break
		}
	}
	for _, file := range []string{name, name + ".json", path.Join(name, "tsconfig.json")} {
		if f.Repo.Has(file) {
			return f.Open(file)
		}
	}
	return nil
}

// HasOption reports whether any of the files sets one of the compilerOptions.
func HasOption(chain []Config, name string) bool {
	return slices.ContainsFunc(chain, func(c Config) bool { return c.Root.Get("compilerOptions", name) != nil })
}
