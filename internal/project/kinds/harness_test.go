package kinds

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

var update = flag.Bool("update", false, "write what is found into the archives in testdata, and the tables into the docs")

func TestMain(m *testing.M) { testbed.Isolate(m) }

// TestArchives sends the repository in each archive of testdata through all kinds and the look at the result: for both
// Yarns, again with CRLF line ends, and a second time, which must change nothing.
//
// The file "want" has the diff, the items and the mentions. "want berry" is there if they differ for Berry. Lines of
// the archive's comment may say "yarn: v1" or "yarn: berry", "bun: 1.3", and "move: FOLDER..." for projects other than
// the top. A moved project without a package.json gets one with the scripts build, test and start.
func TestArchives(t *testing.T) {
	for _, file := range archives(t) {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive := readArchive(t, file)
			wanted := map[string]string{}
			for _, f := range archive.Files {
				if strings.HasPrefix(f.Name, "want") {
					wanted[f.Name] = string(f.Data)
				}
			}
			got := map[string]string{}
			for _, c := range casesOf(archive) {
				if report := c.check(t); got["want"] == "" {
					got["want"] = report
				} else if report != got["want"] {
					got["want berry"] = report
				}
			}
			if *update {
				writeWanted(t, file, archive, got)
			} else if !maps.Equal(got, wanted) {
				t.Error("\n" + udiff.Unified("want", "got", wanted["want"]+wanted["want berry"], got["want"]+got["want berry"]))
			}
		})
	}
}

func archives(t testing.TB) []string {
	files, _ := filepath.Glob("testdata/*.txtar")
	if len(files) == 0 {
		t.Fatal("there is no archive in testdata")
	}
	return files
}

func readArchive(t testing.TB, file string) *txtar.Archive {
	archive, err := txtar.ParseFile(file)
	must(t, err)
	return archive
}

func writeWanted(t *testing.T, file string, archive *txtar.Archive, got map[string]string) {
	archive.Files = slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return strings.HasPrefix(f.Name, "want") })
	for _, name := range slices.Sorted(maps.Keys(got)) {
		archive.Files = append(archive.Files, txtar.File{Name: name, Data: []byte(got[name])})
	}
	must(t, os.WriteFile(file, txtar.Format(archive), 0o600))
}

// A testCase is a repository for one Yarn.
type testCase struct {
	files   map[string]string
	dialect model.Dialect
	target  release.Target
	roots   []string
}

func casesOf(archive *txtar.Archive) (cases []testCase) {
	option := func(name, usual string) string {
		_, rest, _ := strings.Cut(string(archive.Comment), "\n"+name+": ")
		value, _, _ := strings.Cut(rest, "\n")
		return cmp.Or(value, usual)
	}
	files := map[string]string{}
	for _, f := range archive.Files {
		if !strings.HasPrefix(f.Name, "want") {
			files[f.Name] = string(f.Data)
		}
	}
	for dialect := range strings.FieldsSeq(option("yarn", "v1 berry")) {
		target, moved := release.Target(option("bun", "1.5")), strings.Fields(option("move", "."))
		cases = append(cases, testCase{files, model.Dialect(dialect), target, moved})
	}
	return cases
}

func (c testCase) check(t *testing.T) string {
	first := c.move(t)
	windows := c
	windows.files = withCRLF(c.files)
	if got, want := windows.move(t).after, withCRLF(first.after); !maps.Equal(got, want) {
		t.Errorf("%s with CRLF:\n%s", c.dialect, diff(want, got))
	}
	again := c
	again.files = maps.Clone(c.files)
	maps.Copy(again.files, first.after)
	if changed := again.move(t).after; len(changed) > 0 {
		t.Errorf("%s in a second run:\n%s", c.dialect, diff(again.files, changed))
	}
	report := diff(c.files, first.after)
	for _, todo := range first.found.Todos {
		report += fmt.Sprintf("%s:%d: %s, stops %s: %s; %s\n", todo.File, todo.Line, todo.ID, todo.Stops, todo.What, todo.Advice)
	}
	for _, mention := range first.found.Mentions {
		report += fmt.Sprintf("%s:%d: mention\n", mention.File, mention.Line)
	}
	return cmp.Or(report, "nothing\n")
}

func withCRLF(files map[string]string) map[string]string {
	converted := map[string]string{}
	for name, text := range files {
		converted[name] = strings.ReplaceAll(text, "\n", "\r\n")
	}
	return converted
}

func diff(before, after map[string]string) (all string) {
	for _, name := range slices.Sorted(maps.Keys(after)) {
		text, _ := udiff.ToUnified(name, name, before[name], udiff.Lines(before[name], after[name]), 1)
		all += strings.TrimPrefix(text, "--- "+name+"\n")
	}
	return all
}

// A result has the text of each file that changes, and the records with the items and mentions afterwards.
type result struct {
	top   string
	after map[string]string
	found *finding.Set
}

func (c testCase) move(t testing.TB) result {
	top := t.TempDir()
	for _, root := range c.roots {
		const manifest = `{"name": "app", "private": true, "scripts": {"build": "tsc", "test": "jest", "start": "node ."}}`
		testbed.WriteFiles(top, path.Join(root, "package.json"), manifest, path.Join(root, "yarn.lock"), "")
	}
	for name, text := range c.files {
		testbed.WriteFiles(top, name, text)
	}
	return c.moveIn(t, top)
}

func (c testCase) moveIn(t testing.TB, top string) result {
	r, err := repo.Open(top)
	must(t, err)
	var inputs []scan.Input
	for _, root := range c.roots {
		dir := filepath.Join(top, root)
		project, err := workspace.Scan(dir, c.dialect, 0)
		must(t, err)
		settings, err := config.Read(dir, config.Options{Dialect: c.dialect})
		must(t, err)
		inputs = append(inputs, scan.Input{Dir: dir, Dialect: c.dialect, Members: project.Workspaces, Config: settings})
	}
	found := Scan(scan.New(r, inputs, c.target, ""))
	p := plan.New(top)
	must(t, p.Use(found.Uses))
	after := map[string]string{}
	for _, f := range p.Files() {
		after[f.Path], err = p.Text(f.Path)
		must(t, err)
	}
	for _, todo := range found.Todos {
		todo.Source = p.After(todo.Source)
	}
	reviewed := residue.Review(r, p, found.Todos, nil)
	found.Todos, found.Mentions = reviewed.Todos, reviewed.Mentions
	return result{top, after, found}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
