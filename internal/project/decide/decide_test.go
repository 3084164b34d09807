package decide_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/project/migrate"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/rulecase"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

// TestRules moves each project in testdata, and shows the edits and the list. A second move must edit nothing.
// Beside those of rulecase, three names are special: "bun" has the target, "folder" the project's if that is not the
// top, and each line of "links" has a symbolic link and its target.
func TestRules(t *testing.T) {
	rulecase.Each(t, func(t *testing.T, c *rulecase.Case) []txtar.File {
		target, folder, links := strings.TrimSpace(c.Take("bun")), strings.TrimSpace(c.Take("folder")), c.Take("links")
		publishLocked(c)
		dir, registry := c.WriteWithRegistry(t)
		for line := range strings.Lines(links) {
			link, to, _ := strings.Cut(strings.TrimSpace(line), " ")
			must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, link)), 0o777))
			if err := os.Symlink(to, filepath.Join(dir, link)); err != nil {
				t.Skip("cannot make a symbolic link:", err)
			}
		}
		if folder != "" {
			must(t, os.Rename(filepath.Join(dir, "yarn.lock"), filepath.Join(dir, folder, "yarn.lock")))
		}
		move := switchIn(t, filepath.Join(dir, folder), release.Target(target), migrate.Request{})
		first := move()
		if second := move(); len(second.Edits) > 0 {
			t.Errorf("a second move edits:\n%s", rulecase.Text(show(second)))
		}
		port := strings.TrimPrefix(registry.URL, "http:")
		return []txtar.File{{Name: "want", Data: []byte(rulecase.Text(show(first), registry.URL, "$REGISTRY", port, "//$HOST"))}}
	})
}

func switchIn(t testing.TB, dir string, target release.Target, request migrate.Request) func() *summary.Summary {
	request.Progress = func(string) {}
	options := pipeline.Options{Target: target, Metadata: metadata.Options{CacheDir: t.TempDir(), Timeout: time.Minute}}
	return func() *summary.Summary {
		outcome, err := pipeline.Switch{Dir: dir, Options: options, Request: request}.Run()
		must(t, err)
		return outcome.Summary
	}
}

// publishLocked adds a bare manifest to the case's registry for each locked package that it lacks.
func publishLocked(c *rulecase.Case) {
	manifests := c.Take("registry")
	for _, file := range c.Files {
		for line := range strings.Lines(string(file.Data)) {
			if !strings.HasPrefix(file.Name, "locked by") {
				break
			}
			entry, _, _ := strings.Cut(strings.TrimSpace(line), " -> ")
			pattern, locked, hasVersion := strings.Cut(entry, " = ")
			name, version, _ := specifier.Split(pattern)
			if hasVersion {
				version = locked
			}
			if start := fmt.Sprintf(`{"name": %q, "version": %q`, name, version); !strings.Contains(manifests, start) {
				manifests += start + "}\n"
			}
		}
	}
	c.Files = append(c.Files, txtar.File{Name: "registry", Data: []byte(manifests)})
}

// show leaves out the edit that each case of Berry gets for its registry.
func show(sum *summary.Summary) (lines []string) {
	for _, e := range sum.Edits {
		if path := strings.Join(e.Path, " "); path != "install registry" || strings.HasPrefix(string(e.Value), "{") {
			lines = append(lines, fmt.Sprintf("edit %s: %s = %s", e.File, path, e.Value))
		}
	}
	for _, todo := range sum.LeftForYou {
		lines = append(lines, fmt.Sprintf("left %s:%d: [%s] %s", todo.File, todo.Line, todo.ID, todo.What))
	}
	removes := func(command string) bool { return strings.Contains(command, ".yarnrc") }
	for _, name := range []string{".yarnrc", ".yarnrc.yml"} {
		isNamed := func(todo summary.Todo) bool { return todo.File == name }
		if slices.ContainsFunc(sum.LeftForYou, isNamed) && !slices.ContainsFunc(sum.Cleanup, removes) {
			lines = append(lines, "kept "+name)
		}
	}
	return lines
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// BenchmarkMembers plans the move of a chain of members. Each has a node_modules, an install script, a command,
// and an import that it must declare. Ten times the members should take about ten times as long.
func BenchmarkMembers(b *testing.B) {
	for _, count := range []int{200, 2000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			move := switchIn(b, writeMembers(b, count), "", migrate.Request{DryRun: true})
			if declared := len(move().Declared); declared != count {
				b.Fatalf("%d of %d members declare their import", declared, count)
			}
			for b.Loop() {
				move()
			}
		})
	}
}

func writeMembers(b *testing.B, count int) (dir string) {
	dir, registry := b.TempDir(), testbed.NewRegistry(b)
	lockfile := "# yarn lockfile v1\n"
	for _, locked := range [][3]string{
		{"a", "1.0.0", "1.0.0"}, {"b", "1.0.0", "2.0.0"}, {"ms", "1.0.0"}, {"ms", "2.0.0"}, {"own", "1.0.0"}, {"own", "2.0.0"},
	} {
		name, version, ms := locked[0], locked[1], locked[2]
		registry.Publish(fmt.Sprintf(`{"name": %q, "version": %q, "bin": "index.js"}`, name, version))
		lockfile += fmt.Sprintf("\n%s@%s:\n  version %[2]q\n  resolved %q\n", name, version, specifier.TarballURL(registry.URL, name, version))
		if ms != "" {
			lockfile += fmt.Sprintf("  dependencies:\n    ms %q\n", ms)
		}
	}
	testbed.WriteFiles(dir, "yarn.lock", lockfile, ".npmrc", "registry="+registry.URL, ".gitignore", "node_modules",
		"package.json", `{"private": true, "workspaces": ["p/*"], "dependencies": {"a": "1.0.0", "b": "1.0.0", "own": "1.0.0"}}`,
		"node_modules/.yarn-integrity", "", "node_modules/ms/package.json", `{"name": "ms", "version": "2.0.0"}`)
	for i := range count {
		const manifest = `{"name": "m%d", "version": "1.0.0", "scripts": {"build": "yarn own", "postinstall": "own"},
			"dependencies": {"own": "2.0.0"%s}}`
		sibling := ""
		if i > 0 {
			sibling = fmt.Sprintf(`, "m%d": "1.0.0"`, i-1)
		}
		testbed.WriteFiles(filepath.Join(dir, "p", fmt.Sprint(i)), "package.json", fmt.Sprintf(manifest, i, sibling),
			"index.js", `require("ms")`, "node_modules/.bin/own", `"$basedir/../own/index.js"`,
			"node_modules/own/package.json", `{"name": "own", "version": "2.0.0", "bin": "index.js"}`)
	}
	return dir
}
