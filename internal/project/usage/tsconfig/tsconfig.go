// Package tsconfig reads a project's tsconfig.json files, and follows their "extends".
package tsconfig

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/usage"
)

// Config is one file.
type Config struct {
	Path string
	Root jsontree.Node
}

// IsFile reports whether a path is named as such files are.
func IsFile(file string) bool {
	name := path.Base(file)
	return strings.HasPrefix(name, "tsconfig") && strings.HasSuffix(name, ".json")
}

// Chain returns a file and all that it extends in the project, the nearest first.
// isWhole is false if it also extends a file from elsewhere, such as a package.
func Chain(f *usage.File) (chain []Config, isWhole bool) {
	chain, isWhole = []Config{{Path: f.Path, Root: jsontree.Parse(f.Text)}}, true
	for i := 0; i < len(chain); i++ {
		for _, base := range chain[i].Root.Get("extends").Items() {
			file := locate(f.Project, chain[i].Path, base.Text())
			switch {
			case file == nil:
				isWhole = false
			case !slices.ContainsFunc(chain, func(c Config) bool { return c.Path == file.Path }):
				chain = append(chain, Config{Path: file.Path, Root: jsontree.Parse(file.Text)})
			}
		}
	}
	return chain, isWhole
}

// locate opens what a file extends, by its path or by the name of a workspace. It returns nil for anything else.
func locate(project *usage.Project, from, base string) *usage.File {
	name := path.Join(path.Dir(from), base)
	for _, w := range project.Workspaces {
		if rest, isInside := strings.CutPrefix(base+"/", w.Name+"/"); isInside && w.Name != "" {
			name = path.Join(w.Path, rest)
		}
	}
	for _, file := range []string{name, name + ".json", path.Join(name, "tsconfig.json")} {
		if project.Has(file) {
			return project.Open(file)
		}
	}
	return nil
}

// HasOption reports whether any of the files sets one of the compilerOptions.
func HasOption(chain []Config, name string) bool {
	return slices.ContainsFunc(chain, func(c Config) bool { return c.Root.Get("compilerOptions", name).Exists() })
}
