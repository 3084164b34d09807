package config

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

// An origin is where a setting comes from.
type origin struct {
	model.Source
	dir       string // of the file, for relative paths
	inProject bool
	// inRepository also holds for a folder above the project that is under the same version control.
	inRepository bool
}

func (o origin) isVariable() bool { return strings.HasPrefix(o.File, "$") }

// A value is a setting with its variables replaced.
type value struct {
	text string
	// template is the text with ${NAME} for what variables have put into it.
	template string
	// unset names a variable that the setting needs and that has no value. The text is then "".
	unset string
	origin
}

func literal(text string, from origin) value { return value{text: text, template: text, origin: from} }

// variable returns NAME if a template is just ${NAME}.
func variable(template string) string {
	name, hasStart := strings.CutPrefix(template, "${")
	name, hasEnd := strings.CutSuffix(name, "}")
	if !hasStart || !hasEnd || strings.ContainsAny(name, "${}") {
		return ""
	}
	return name
}

// resolve returns a path from a setting as an absolute one, or "" for "".
func resolve(dir, path string) string {
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// A finder names and reads the settings files around one project.
type finder struct {
	root, home string
	// parents are the root and the folders above it, the nearest first.
	parents []string
}

func newFinder(root, home string) finder {
	f := finder{root: root, home: home}
	for dir := root; !slices.Contains(f.parents, dir); dir = filepath.Dir(dir) {
		f.parents = append(f.parents, dir)
	}
	return f
}

// ofVariable returns the origin of a setting that is an environment variable.
func (f finder) ofVariable(name string) origin {
	return origin{Source: model.Source{File: "$" + name}, dir: f.root}
}

// ofFile returns the origin of a file. Its name is relative if it is in the project, above it or in the home folder.
func (f finder) ofFile(path string) origin {
	dir := filepath.Dir(path)
	from := origin{Source: model.Source{File: filepath.ToSlash(path)}, dir: dir, inProject: dir == f.root}
	switch depth := slices.Index(f.parents, dir); {
	case dir == f.home && !from.inProject:
		from.File = "~/" + filepath.Base(path)
	case depth >= 0:
		from.File = strings.Repeat("../", depth) + filepath.Base(path)
		from.inRepository = depth == 0 || depth <= f.repositoryDepth()
	}
	return from
}

// repositoryDepth returns how far above the project its repository starts, and 0 if it has none.
func (f finder) repositoryDepth() int {
	return max(0, slices.IndexFunc(f.parents, func(dir string) bool {
		_, err := os.Lstat(filepath.Join(dir, ".git"))
		return err == nil
	}))
}

// readEach passes the text of each file that exists to read, once.
// Bytes that are not UTF-8 matter only in a value that we use.
func (f finder) readEach(paths []string, read func(text string, from origin) error) error {
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			continue
		}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		from := f.ofFile(path)
		text, err := textfile.ReadFileLenient(path, from.File, limit.Manifest)
		if err == nil {
			err = read(text, from)
		}
		if err != nil && !errors.Is(err, textfile.ErrAbsent) {
			return err
		}
	}
	return nil
}

// inEach returns the path of a file in each of the folders.
func inEach(dirs []string, name string) (paths []string) {
	for _, dir := range dirs {
		if dir != "" {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}
