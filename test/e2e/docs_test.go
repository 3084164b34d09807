package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

func source(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(Checkout(), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// This is the one test that uses the default registry, for about thirty small packages.
func TestExampleOnTheDefaultRegistry(t *testing.T) {
	p := start(t)
	p.OpenFence()
	p.OK("cp -r " + filepath.Join(Checkout(), "examples", "monorepo") + "/. .; rm -f bun.lock")
	migrate(p, Bun15)
	Contains(t, p.Read("bun.lock"), `"react": ["react@18.3.1", "", {`, "sha512-", "!://")
	const printReact = `node -p 'require("react").version'`
	Equal(t, "the app's React", p.OK("cd packages/app; "+printReact).Out, "18.3.1\n")
	Equal(t, "the legacy React", p.OK("cd packages/legacy; "+printReact).Out, "17.0.2\n")

	recipes := regexp.MustCompile("(?s)```console\n\\$ (.*?)\n(.*?)```").FindAllStringSubmatch(source(t, "docs/records.md"), -1)
	if len(recipes) == 0 {
		t.Fatal("no recipes")
	}
	for _, recipe := range recipes {
		Equal(t, recipe[1], p.OK(recipe[1]).Out, recipe[2])
	}
}

func TestEveryWarningIsExplained(t *testing.T) {
	var ids, explained []string
	files, err := fs.Glob(os.DirFS(Checkout()), "internal/base/diag/*.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		for _, match := range regexp.MustCompile(`ID += "(.*)"`).FindAllStringSubmatch(source(t, file), -1) {
			ids = append(ids, match[1])
		}
	}
	slices.Sort(ids)
	row := regexp.MustCompile("(?m)^\\| `([a-z-]*)` \\|")
	for _, match := range row.FindAllStringSubmatch(source(t, "docs/warnings.md"), -1) {
		explained = append(explained, match[1])
	}
	Equal(t, "docs/warnings.md", strings.Join(explained, "\n"), strings.Join(ids, "\n"))
}

func TestEveryFlagIsExplained(t *testing.T) {
	p := start(t)
	for _, name := range commands {
		for _, flag := range regexp.MustCompile(`(?m)^ +(--[a-z-]+)`).FindAllStringSubmatch(p.OK(name+" --help").Out, -1) {
			Contains(t, source(t, "docs/commands.md"), "`"+flag[1])
		}
	}
}
