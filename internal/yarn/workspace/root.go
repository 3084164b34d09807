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
	var root folder
	for at := (folder{absolute: start, asGiven: dir}); ; at = at.parent() {
		if at.hasLockfile() && (root.absolute == "" || hasMember(at.absolute, root.absolute)) {
			root = at
		}
		if at.parent().absolute == at.absolute {
			break
		}
	}
	if root.absolute == "" {
		const remedy = "name the project's folder; `yarn install` writes a yarn.lock"
		return "", diag.Errorf(model.Source{File: dir}, remedy, "no yarn.lock in this folder or above it")
	}
	if !sameFolder(root.asGiven, root.absolute) { // ".." does not lead back through a link
		return root.absolute, nil
	}
	return root.asGiven, nil
}

// A folder has two paths. The one that starts with what the user gave reads better in messages.
type folder struct{ absolute, asGiven string }

func (f folder) parent() folder {
	return folder{absolute: filepath.Dir(f.absolute), asGiven: filepath.Join(f.asGiven, "..")}
}

func (f folder) hasLockfile() bool {
	_, err := os.Stat(filepath.Join(f.absolute, "yarn.lock"))
	return err == nil
}

// hasMember reports whether dir is a member of the project in root, even if that project has faults.
func hasMember(root, dir string) bool {
	member, err := filepath.Rel(root, dir)
	if err != nil {
		return false
	}
	p, _ := Scan(root, GuessDialect(root), 0)
	return p != nil && slices.ContainsFunc(p.Workspaces, func(w *model.Workspace) bool {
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
