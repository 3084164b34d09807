package atomicfile

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect compares all that is below dir, temporary files too. A folder's content is "folder".
func expect(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		content := []byte("folder")
		if !entry.IsDir() {
			content, err = os.ReadFile(filepath.Join(dir, name))
		}
		got[name] = string(content)
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func file(dir, name, content string) File {
	return File{Path: filepath.Join(dir, name), Data: []byte(content)}
}

func TestWriteReplacesAndCreates(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), file(dir, "a", "old")))
	must(t, Write(t.Context(), file(dir, "a", "new"), file(dir, "patches/b", "b"), file(dir, "patches/c", "c")))
	expect(t, dir, map[string]string{"a": "new", "patches": "folder", "patches/b": "b", "patches/c": "c"})
}

func TestWriteMakesEveryMissingFolder(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), file(dir, "a/b/c", "c")))
	expect(t, dir, map[string]string{"a": "folder", "a/b": "folder", "a/b/c": "c"})
}

func TestFailureRemovesFoldersThatFilesShare(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), file(dir, "folder/b", "b")))
	if err := Write(t.Context(), file(dir, "x/y/a", ""), file(dir, "x/y/b", ""), file(dir, "x/z/c", ""), file(dir, "folder", "")); err == nil {
		t.Error("it did not fail")
	}
	expect(t, dir, map[string]string{"folder": "folder", "folder/b": "b"})
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and file modes")
	}
	dir := t.TempDir()
	target := filepath.Join(dir, "target")
	must(t, os.WriteFile(target, []byte("old"), 0o600))
	must(t, os.Chmod(target, 0o751))
	must(t, os.Symlink("target", filepath.Join(dir, "link")))
	must(t, Write(t.Context(), file(dir, "link", "new")))
	expect(t, dir, map[string]string{"link": "new", "target": "new"})
	info, err := os.Stat(target)
	must(t, err)
	if info.Mode().Perm() != 0o751 {
		t.Errorf("the mode is now %v", info.Mode())
	}
}

func TestFailureBeforeAnyFileIsReplaced(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), file(dir, "a", "old"), file(dir, "folder/b", "b")))
	err := Write(t.Context(), file(dir, "a", "new"), file(dir, "made/c", "c"), file(dir, "folder", "not a folder"))
	if err == nil || !strings.HasSuffix(err.Error(), "folder: cannot write: not a regular file") {
		t.Errorf("got %v", err)
	}
	expect(t, dir, map[string]string{"a": "old", "folder": "folder", "folder/b": "b"})
}

// The file x can be prepared, but not put in place, since x/y then makes a folder of that name.
func TestFailureAfterSomeFilesAreReplaced(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), file(dir, "a", "old")))
	if err := Write(t.Context(), file(dir, "a", "new"), file(dir, "b", "new"), file(dir, "x", ""), file(dir, "x/y", "")); err == nil {
		t.Error("it did not fail")
	}
	expect(t, dir, map[string]string{"a": "old"})
}
