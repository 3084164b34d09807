package kinds

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

func caseOf(files map[string]string) testCase {
	return testCase{files, model.V1, release.Current, []string{"."}}
}

// TestEachKindHasAnArchive keeps a new row from going without a test.
func TestEachKindHasAnArchive(t *testing.T) {
	kinds := Table()
	index, isTested := newIndex(kinds), make([]bool, len(kinds))
	for _, file := range archives(t) {
		for _, f := range readArchive(t, file).Files {
			for _, m := range index.matches(f.Name) {
				isTested[m.kind] = true
			}
		}
	}
	for i, kind := range kinds {
		if !isTested[i] {
			t.Errorf("no archive has a file of the kind %s", kind.Name)
		}
	}
}

func TestDocsHaveTheTables(t *testing.T) {
	const page = "../../../docs/switch.md"
	const first, last = "<!-- kinds: written by go test ./internal/project/kinds -update -->\n", "<!-- end -->"
	var tables strings.Builder
	for _, group := range Groups() {
		fmt.Fprintf(&tables, "\n### %s\n\n| Kind | Files | What happens |\n| --- | --- | --- |\n", group.Title)
		for _, kind := range group.Kinds {
			var does []string
			for _, rule := range kind.Rules {
				if !slices.Contains(does, rule.Does()) {
					does = append(does, rule.Does())
				}
			}
			files := strings.ReplaceAll("`"+strings.Join(strings.Fields(kind.Files), "`, `")+"`", "`(none)`", "no extension")
			files = strings.ReplaceAll(files, "`(any)`", "any")
			fmt.Fprintf(&tables, "| %s | %s | %s |\n", kind.Name, files, strings.Join(does, "; "))
		}
	}
	text, err := os.ReadFile(page)
	must(t, err)
	before, rest, _ := strings.Cut(string(text), first)
	_, after, _ := strings.Cut(rest, last)
	if want := before + first + tables.String() + "\n" + last + after; *update {
		must(t, os.WriteFile(page, []byte(want), 0o600))
	} else if string(text) != want {
		t.Errorf("the tables in %s are not those of the rows; run this test with -update", page)
	}
}

func TestActionlintAcceptsTheWorkflows(t *testing.T) {
	actionlint := filepath.Join(testbed.Tools(t), "bin", "actionlint")
	for _, file := range archives(t) {
		if !strings.Contains(file, "github_") {
			continue
		}
		moved := casesOf(readArchive(t, file))[0].move(t)
		for name, text := range moved.after {
			testbed.WriteFiles(moved.top, name, text)
		}
		must(t, os.Mkdir(filepath.Join(moved.top, ".git"), 0o700))
		lint := exec.Command(actionlint, "-shellcheck=", "-pyflakes=")
		lint.Dir = moved.top
		if out, err := lint.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", file, err, out)
		}
	}
}

func TestFilesThatAreNeverChangedAreListed(t *testing.T) {
	top, elsewhere := t.TempDir(), t.TempDir()
	const call = "#!/bin/sh\nyarn build\n"
	testbed.WriteFiles(elsewhere, "ship.sh", call)
	testbed.WriteFiles(top, "yarn.lock", "", ".gitignore", "local.sh\n", "local.sh", call, "installer", call+"\x00\x01",
		"package.json", `{"scripts": {"build": "tsc", "a": "sh local.sh", "b": "sh common/ship.sh"}}`,
		"huge.sh", call+strings.Repeat("#\n", repo.Huge), "picture.png", "\x00 yarn build")
	must(t, os.Symlink(filepath.Join(elsewhere, "ship.sh"), filepath.Join(top, "link.sh")))
	must(t, os.Symlink(elsewhere, filepath.Join(top, "common")))
	must(t, os.Symlink("loop", filepath.Join(top, "loop")))
	moved := caseOf(nil).moveIn(t, top)
	var listed []string
	for _, todo := range moved.found.Todos {
		listed = append(listed, todo.File)
	}
	want := []string{"common/ship.sh", "huge.sh", "installer", "link.sh", "local.sh", "loop"}
	if !slices.Equal(listed, want) || len(moved.after) > 0 {
		t.Errorf("%q are listed, and %d files change", listed, len(moved.after))
	}
}

// TestSetupLeavesAnyBlock takes `corepack enable` out of each place in each style of YAML block. No edit may be dropped.
func TestSetupLeavesAnyBlock(t *testing.T) {
	files := map[string]string{}
	for _, header := range []string{"|", "|-", "|+", ">", ">-", "| # note"} {
		for place := range 3 {
			for _, comment := range []string{"", "# note", "yarn start"} {
				for _, lineEnd := range []string{"\n", "\r\n"} {
					lines := slices.Insert([]string{"yarn install", "yarn build"}, place, "corepack enable")
					lines = slices.DeleteFunc(slices.Insert(lines, 1, comment), func(line string) bool { return line == "" })
					between := "\n          "
					if header[0] == '>' {
						between = "\n" + between
					}
					block := header + "\n          " + strings.Join(lines, between)
					text := "jobs:\n  a:\n    steps:\n      - run: " + block + "\n      - run: ls\n"
					files[fmt.Sprintf(".github/workflows/%d.yml", len(files))] = strings.ReplaceAll(text, "\n", lineEnd)
				}
			}
		}
	}
	moved := caseOf(files).move(t)
	for name, before := range files {
		if after := moved.after[name]; !strings.Contains(after, "bun run build") || wordlist.AnyIn(after, "yarn corepack true") {
			t.Errorf("%q becomes %q", before, after)
		}
	}
}

// FuzzKinds checks that no text of any kind makes a panic, or uses that do not fit together.
func FuzzKinds(f *testing.F) {
	var names []string
	for _, file := range archives(f) {
		for _, file := range readArchive(f, file).Files {
			if !strings.HasPrefix(file.Name, "want") && !wordlist.AnyIn(file.Name, "package.json .yarnrc") {
				f.Add(uint(len(names)), string(file.Data))
				names = append(names, file.Name)
			}
		}
	}
	f.Fuzz(func(t *testing.T, kind uint, text string) {
		if utf8.ValidString(text) {
			caseOf(map[string]string{names[kind%uint(len(names))]: text}).move(t)
		}
	})
}

// BenchmarkJobs shows that the time grows in proportion to the jobs of one workflow.
func BenchmarkJobs(b *testing.B) {
	const job = `  job%d:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          cache: yarn
      - run: corepack enable
      # Uses yarn
      - run: yarn install
      - run: yarn test
`
	for _, count := range []int{200, 2000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			var text strings.Builder
			for i := range count {
				fmt.Fprintf(&text, job, i)
			}
			c := caseOf(map[string]string{".github/workflows/ci.yml": "on: push\njobs:\n" + text.String()})
			for top := c.move(b).top; b.Loop(); {
				if found := c.moveIn(b, top).found; len(found.Uses) < 5*count || slices.ContainsFunc(found.Todos, isDropped) {
					b.Fatalf("there are %d uses and %d items", len(found.Uses), len(found.Todos))
				}
			}
		})
	}
}

func isDropped(todo *model.Todo) bool { return todo.ID == finding.UnsafeEdit.ID }
