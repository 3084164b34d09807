package cleanup

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestCommands(t *testing.T) {
	p := Project{
		Root:       t.TempDir(),
		Workspaces: []string{".", "p/a", "p/b", "p/c", "q/a", "q/b", "q/c", "-it's", "bare"},
		Kept:       []string{".yarn/vendor/a.tgz"},
	}
	for _, name := range []string{
		"yarn.lock", ".pnp.cjs", ".yarn/cache/x", ".yarn/vendor/a.tgz", "node_modules/x", "-it's/node_modules/x",
		"p/a/node_modules/x", "p/b/node_modules/x", "p/c/node_modules/x",
		"q/a/node_modules/x", "q/b/node_modules/x", "q/c/node_modules/x", "q/fixture/node_modules/x",
	} {
		if err := os.MkdirAll(filepath.Join(p.Root, name), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	want := []string{
		"rm -rf yarn.lock .yarn/cache .pnp.cjs",
		`rm -rf node_modules p/*/node_modules q/a/node_modules q/b/node_modules q/c/node_modules './-it'\''s/node_modules'`,
	}
	if got := p.Commands(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
