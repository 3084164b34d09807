package workspace

import (
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// FindRoot returns the folder of the project that dir belongs to: the nearest
// one with a yarn.lock, unless that is a member of a project further up.
func FindRoot(dir string) (string, error) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return "", diag.Errorf(model.Source{File: dir}, "name the project's folder", "not a folder")
	}
	start, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	root, inner := "", ""
	for at, given := start, dir; ; at, given = filepath.Dir(at), filepath.Join(given, "..") {
		if _, err := os.Stat(filepath.Join(at, "yarn.lock")); err == nil && (root == "" || hasMember(at, inner)) {
			root, inner = given, at
		}
		if filepath.Dir(at) == at {
			break
		}
	}
	if root == "" {
		return "", diag.Errorf(model.Source{File: dir}, "name the project's folder; `yarn install` writes a yarn.lock", "no yarn.lock in this folder or above it")
	}
	if !sameFolder(root, inner) { // ".." does not lead back through a link
		root = inner
	}
	return root, nil
}

func hasMember(root, dir string) bool {
	member, err := filepath.Rel(root, dir)
	p, _ := Scan(root, GuessDialect(root), 0)
	return err == nil && p != nil && slices.ContainsFunc(p.Workspaces, func(w *model.Workspace) bool {
		return w.Path == filepath.ToSlash(member) && w.Skipped == ""
	})
}

func sameFolder(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}

// GuessDialect tells the dialect without reading the lockfile, by whether the project has Berry's settings.
func GuessDialect(root string) model.Dialect {
	if _, err := os.Stat(filepath.Join(root, ".yarnrc.yml")); err == nil {
		return model.Berry
	}
	return model.V1
}
