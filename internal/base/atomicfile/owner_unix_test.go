//go:build unix

package atomicfile

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestRootKeepsTheOwner(t *testing.T) {
	dir := t.TempDir()
	old, fresh := filepath.Join(dir, "old"), filepath.Join(dir, "folder", "new")
	if err := os.WriteFile(old, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if os.Chown(old, 1234, 1234) != nil || os.Chown(dir, 4321, 4321) != nil {
		t.Skip("only root can give files away")
	}
	if err := Write(t.Context(), File{Path: old, Data: []byte("a")}, File{Path: fresh, Data: []byte("b")}); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]uint32{old: 1234, fresh: 4321} {
		info, err := os.Stat(path)
		if err != nil {
			t.Fatal(err)
		}
		if stat := info.Sys().(*syscall.Stat_t); stat.Uid != want || stat.Gid != want {
			t.Errorf("%s belongs to %d:%d, want %d", path, stat.Uid, stat.Gid, want)
		}
	}
}
