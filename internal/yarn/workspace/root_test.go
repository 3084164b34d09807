package workspace_test

import (
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

// withLockfiles makes a project that has a yarn.lock in its root, in a member and in a folder that is no member.
func withLockfiles(t *testing.T) (root string) {
	root = t.TempDir()
	writeManifest(t, root, "root", "w/*")
	for _, dir := range []string{"w/a", "example"} {
		writeManifest(t, filepath.Join(root, dir), filepath.Base(dir))
		writeFile(t, filepath.Join(root, dir, "yarn.lock"), "")
	}
	writeFile(t, filepath.Join(root, "yarn.lock"), "")
	writeFile(t, filepath.Join(root, "w/a/src/index.js"), "")
	return root
}

func TestFindRoot(t *testing.T) {
	t.Chdir(withLockfiles(t))
	for dir, want := range map[string]string{".": ".", "w": ".", "w/a/src": ".", "example": "example"} {
		if got, err := workspace.FindRoot(dir); got != want || err != nil {
			t.Errorf("from %s: got %q, %v; want %q", dir, got, err, want)
		}
	}
	if _, err := workspace.FindRoot("yarn.lock"); err == nil || err.Error() != "yarn.lock: not a folder" {
		t.Errorf("from a file: got %v", err)
	}
}

func TestLockfileOfAMemberGivesAWarning(t *testing.T) {
	project, err := workspace.Scan(withLockfiles(t), model.V1, 0)
	if err != nil || len(project.Warnings) != 1 {
		t.Fatalf("got %+v, %v", project, err)
	}
	if w := project.Warnings[0]; w.ID != string(diag.StrayLockfile) || w.File != "w/a/yarn.lock" {
		t.Errorf("got %+v", w)
	}
}

func TestNamesOfMembers(t *testing.T) {
	root := t.TempDir()
	writeManifest(t, root, "root", "w/*")
	for dir, name := range map[string]string{"a": "twin", "b": "twin", "c": "../c", "d": "", "e": ""} {
		writeManifest(t, filepath.Join(root, "w", dir), name)
	}
	want := strings.Join([]string{
		`w/b/package.json: the name "twin" is also that of w/a/package.json`,
		`w/c/package.json: "../c" is not a valid package name`,
	}, "\n")
	if _, err := workspace.Scan(root, model.Berry, 8); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
