//go:build unix

package scratch

import (
	"os"
	"testing"
)

func TestOnlyAbandonedFoldersAreRemoved(t *testing.T) {
	parent := t.TempDir()
	create := func() *Folder {
		f, err := New(parent, "work-")
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	live, kept, killed := create(), create(), create()
	kept.Keep()
	killed.unlock()
	if err := create().Remove(); err != nil {
		t.Fatal(err)
	}
	entries, _ := os.ReadDir(parent)
	if _, err := os.Stat(killed.Path); err == nil || len(entries) != 2 {
		t.Errorf("%v are left, and %s is in use", entries, live.Path)
	}
	live.Keep()
}
