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
