package cleanup

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/project/plan"
)

// tree makes a folder with these files. Each has the first two names as its text, so that a yarn.lock can name a patch.
func tree(t testing.TB, names ...string) string {
	top := t.TempDir()
	for _, name := range names {
		file := filepath.Join(top, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(strings.Join(names[:min(len(names), 2)], "\n")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return top
}

func commandsFor(top string, workspaces []string, kept ...string) []string {
	p := plan.New(top)
	c := New(p, kept)
	c.RemoveYarnFiles(".")
	c.RemoveModules(workspaces)
	return Commands(p)
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCommands(t *testing.T) {
	top := tree(t, "yarn.lock", ".pnp.cjs", ".yarn/cache/x", ".yarn/vendor/a.tgz", "node_modules/x", "-it's/node_modules/x",
		"p/a/node_modules/x", "p/b/node_modules/x", "p/c/node_modules/x",
		"q/a/node_modules/x", "q/b/node_modules/x", "q/c/node_modules/x", "q/fixture/node_modules/x")
	expect(t, commandsFor(top, []string{".", "p/a", "p/b", "p/c", "q/a", "q/b", "q/c", "-it's", "bare"}),
		"rm -rf yarn.lock .yarn/cache .pnp.cjs",
		`rm -rf node_modules './-it'\''s/node_modules' p/*/node_modules q/a/node_modules q/b/node_modules q/c/node_modules`)
}

func TestOnlyYarnsOwnFilesGo(t *testing.T) {
	yarns := []string{
		"yarn.lock", ".yarn/patches/used.patch", ".yarn/cache/a.zip", ".yarn/releases/yarn-4.0.0.cjs", ".yarn/install-state.gz",
		".yarn/plugins/@yarnpkg/plugin-version.cjs", ".yarn/sdks/integrations.yml", ".yarnrc.yml",
	}
	expect(t, commandsFor(tree(t, yarns...), nil), "rm -rf yarn.lock .yarn .yarnrc.yml")
	own := []string{".yarn/patches/unused.patch", ".yarn/plugins/mine.js", ".yarn/tools/check.js", ".yarn/cache/.git", ".yarn/releases/NOTES"}
	expect(t, commandsFor(tree(t, append(yarns, own...)...), nil, ".yarnrc.yml"),
		"rm -rf yarn.lock .yarn/install-state.gz .yarn/patches/used.patch .yarn/plugins/@yarnpkg .yarn/releases/yarn-4.0.0.cjs .yarn/sdks")
}

func TestOnlyImportedPluginsGo(t *testing.T) {
	top := tree(t, ".yarn/plugins/@acme/fetched.cjs", ".yarn/plugins/@acme/own.js")
	settings := "plugins:\n  - {path: .yarn/plugins/@acme/fetched.cjs, spec: 'https://example.com/a'}\n  - .yarn/plugins/@acme/own.js\n"
	if err := os.WriteFile(filepath.Join(top, ".yarnrc.yml"), []byte(settings), 0o666); err != nil {
		t.Fatal(err)
	}
	expect(t, commandsFor(top, nil), "rm -rf .yarn/plugins/@acme/fetched.cjs .yarnrc.yml")
}

func TestTheUsersOwnSettingsStay(t *testing.T) {
	top := tree(t, "yarn.lock", ".yarnrc", ".yarnrc.yml", ".yarn/berry/cache/a.zip")
	t.Setenv("HOME", top)
	expect(t, commandsFor(top, nil), "rm -rf yarn.lock")
}

// The index is read in each of git's formats, and with no git on PATH.
func TestTrackedFilesStay(t *testing.T) {
	for name, setUp := range map[string]string{
		"version 2": "git init -q; add",
		"version 3": "git init -q; add; git add -N other",
		"version 4": "git init -q; add; git update-index --index-version 4",
		"split":     "git init -q; add; git update-index --split-index",
		"SHA-256":   "git init -q --object-format=sha256; add",
		"submodule": "git init -q ..; git init -q --separate-git-dir ../.git/inner; add",
	} {
		t.Run(name, func(t *testing.T) {
			top := tree(t, "m/other", "m/a", "m/node_modules/kept/index.js", "m/node_modules/kept/made.js", "m/node_modules/gone/index.js")
			shell := exec.Command("sh", "-ec", "add() { git add a node_modules/kept/index.js; }; "+setUp)
			shell.Dir, shell.Env = filepath.Join(top, "m"), []string{"PATH=" + os.Getenv("PATH"), "GIT_CONFIG_NOSYSTEM=1"}
			if out, err := shell.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			t.Setenv("PATH", "")
			expect(t, commandsFor(top, []string{"m"}), "rm -rf m/node_modules/gone m/node_modules/kept/made.js")
		})
	}
}

func TestNothingGoesIfTheIndexIsDamaged(t *testing.T) {
	expect(t, commandsFor(tree(t, ".git/index", "node_modules/a/index.js"), []string{"."}))
}

func TestManyPackagesBesideOneThatStays(t *testing.T) {
	names := []string{"node_modules/[mine]/index.js"}
	for i := range 20 {
		names = append(names, fmt.Sprintf("node_modules/p%d/index.js", i))
	}
	expect(t, commandsFor(tree(t, names...), []string{"."}, "node_modules/[mine]"),
		`find node_modules -mindepth 1 -maxdepth 1 ! -name '\[mine]' -exec rm -rf {} +`)
}

func BenchmarkMembers(b *testing.B) {
	for _, count := range []int{200, 2000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			var workspaces, names []string
			for i := range count {
				workspaces, names = append(workspaces, fmt.Sprintf("p/m%d", i)), append(names, fmt.Sprintf("p/m%d/node_modules/x", i))
			}
			top := tree(b, names...)
			for b.Loop() {
				commandsFor(top, workspaces)
			}
		})
	}
}
