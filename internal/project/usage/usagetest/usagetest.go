// Package usagetest runs a finder on the projects in txtar files, and compares what it makes of them. It is for tests only.
//
// An archive has a project's files. For each that must change it has the new text below want/, and "want/todos" has
// the todos. A line "bun: 1.3" in its comment chooses the target. With -update the wanted files are written.
package usagetest

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

var update = flag.Bool("update", false, "write the wanted files of the archives in testdata")

const manifest = `{"name": "app", "scripts": {"build": "tsc", "test": "yarn build && jest", "start": "node ."}}`

// Run tests each archive in testdata, also with CRLF line ends, and checks that a second run changes nothing.
func Run(t *testing.T, finder usage.Finder) {
	t.Helper()
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("there is no archive in testdata")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { runArchive(t, finder, path) })
	}
}

func runArchive(t *testing.T, finder usage.Finder, path string) {
	archive, err := txtar.ParseFile(path)
	must(t, err)
	_, target, _ := strings.Cut(string(archive.Comment), "\nbun: ")
	project := Project{T: t, Finder: finder, Target: release.Target(strings.TrimSpace(target)), Files: map[string]string{}}
	want := map[string]string{}
	for _, f := range archive.Files {
		if name, ok := strings.CutPrefix(f.Name, "want/"); ok {
			want[name] = string(f.Data)
		} else {
			project.Files[f.Name] = string(f.Data)
		}
	}
	got := project.Rewrite()
	if *update {
		archive.Files = slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return strings.HasPrefix(f.Name, "want/") })
		for _, name := range slices.Sorted(maps.Keys(got)) {
			archive.Files = append(archive.Files, txtar.File{Name: "want/" + name, Data: []byte(got[name])})
		}
		must(t, os.WriteFile(path, txtar.Format(archive), 0o600))
		want = got
	}
	compare(t, "", got, want)

	windows := project
	windows.Files = withCRLF(project.Files)
	compare(t, " with CRLF", windows.Rewrite(), withCRLF(want))

	delete(got, todos)
	maps.Copy(project.Files, got)
	again := project.Rewrite()
	delete(again, todos)
	compare(t, " in a second run", again, nil)
}

const todos = "todos"

func withCRLF(files map[string]string) map[string]string {
	converted := map[string]string{}
	for name, text := range files {
		if converted[name] = text; name != todos {
			converted[name] = strings.ReplaceAll(text, "\n", "\r\n")
		}
	}
	return converted
}

func compare(t *testing.T, when string, got, want map[string]string) {
	t.Helper()
	all := maps.Clone(got)
	maps.Copy(all, want)
	for name := range all {
		if got[name] != want[name] {
			t.Errorf("%s differs%s\n--- got\n%s--- want\n%s", name, when, got[name], want[name])
		}
	}
}

// Project is a Yarn v1 project. Unless Files has one, it gets a package.json with the scripts build, test and start.
type Project struct {
	T      testing.TB
	Finder usage.Finder
	Target release.Target
	Files  map[string]string
}

// Rewrite returns the new text of each file that the finder changes, and under "todos" a line for each todo.
func (p Project) Rewrite() map[string]string {
	root := p.T.TempDir()
	files := maps.Clone(p.Files)
	files["package.json"] = cmp.Or(files["package.json"], manifest)
	for name, text := range files {
		must(p.T, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o700))
		must(p.T, os.WriteFile(filepath.Join(root, name), []byte(text), 0o600))
	}
	scanned, err := workspace.Scan(root, model.V1, 0)
	must(p.T, err)
	project, err := usage.Load(root, model.V1, p.Target, scanned.Workspaces)
	must(p.T, err)
	found := usage.Scan(project, p.Finder)

	uses, result := map[string][]*model.Use{}, map[string]string{}
	for _, use := range found.Uses {
		uses[use.File] = append(uses[use.File], use)
	}
	for name := range uses {
		result[name], err = plan.Rewrite(files[name], uses[name])
		must(p.T, err)
	}
	for _, todo := range found.Todos {
		result[todos] += fmt.Sprintf("%s:%d: %s\n", todo.File, todo.Line, todo.What)
	}
	return result
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
