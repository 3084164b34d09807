package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/base/diag"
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
	for _, e := range diag.Explanations() {
		explained = append(explained, string(e.ID))
	}
	Equal(t, "diag.Explanations", strings.Join(explained, "\n"), strings.Join(ids, "\n"))
}

func TestEveryFlagIsExplained(t *testing.T) {
	p := start(t)
	for _, name := range commands {
		for _, flag := range regexp.MustCompile(`(?m)^ +(--[a-z-]+)`).FindAllStringSubmatch(p.OK(name+" --help").Out, -1) {
			Contains(t, source(t, "docs/commands.md"), "`"+flag[1])
		}
	}
}

// A variable that the product reads by its name has a row in the table of docs/commands.md.
func TestEveryVariableIsExplained(t *testing.T) {
	read := regexp.MustCompile(`(?:Getenv\(|LookupEnv\(|EnvVars: \[\]string\{)"(\w+)"`)
	err := fs.WalkDir(os.DirFS(Checkout()), "internal", func(file string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(file, ".go") && !strings.Contains(file, "test") {
			for _, match := range read.FindAllStringSubmatch(source(t, file), -1) {
				if !strings.Contains(source(t, "docs/commands.md"), "`"+match[1]+"`") {
					t.Errorf("%s reads %s, which docs/commands.md lacks", file, match[1])
				}
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
