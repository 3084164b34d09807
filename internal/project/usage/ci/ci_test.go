package ci

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/usagetest"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestArchives(t *testing.T) { usagetest.Run(t, Finder{}) }

func githubArchives(t testing.TB) map[string]*txtar.Archive {
	paths, _ := filepath.Glob("testdata/github_*.txtar")
	archives := map[string]*txtar.Archive{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		archives[path] = archive
	}
	return archives
}

// TestArchives shows that we write these files.
func TestActionlintAcceptsTheWorkflows(t *testing.T) {
	actionlint := filepath.Join(testbed.Tools(t), "bin", "actionlint")
	for path, archive := range githubArchives(t) {
		dir := t.TempDir()
		for _, f := range archive.Files { // the wanted files come last, and replace the others
			testbed.WriteFiles(dir, strings.TrimPrefix(f.Name, "want/"), string(f.Data))
		}
		if err := os.Mkdir(filepath.Join(dir, ".git"), 0o700); err != nil {
			t.Fatal(err)
		}
		lint := exec.Command(actionlint, "-shellcheck=", "-pyflakes=")
		lint.Dir = dir
		if out, err := lint.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", path, err, out)
		}
	}
}

// FuzzFind checks that the changes fit together, and that YAML stays YAML.
func FuzzFind(f *testing.F) {
	for _, archive := range githubArchives(f) {
		f.Add(string(archive.Files[0].Data))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, ok := parse(text); !ok || !utf8.ValidString(text) {
			return
		}
		files := map[string]string{".github/workflows/a.yml": text, ".gitlab-ci.yml": text, ".circleci/config.yml": text}
		for name, rewritten := range (usagetest.Project{T: t, Finder: Finder{}, Files: files}).Rewrite() {
			if _, ok := parse(rewritten); !ok && files[name] != "" {
				t.Errorf("%s is no longer YAML:\n%s", name, rewritten)
			}
		}
	})
}

func TestWorkflowsAboveTheProjectAreListed(t *testing.T) {
	top := t.TempDir()
	testbed.WriteFiles(top, ".git/HEAD", "", "web/package.json", "{}",
		".github/workflows/web.yml", "working-directory: web\nrun: yarn test\n",
		".github/workflows/docs.yml", "working-directory: docs\nrun: yarn test\n")
	found := usage.Scan(&usage.Project{Root: filepath.Join(top, "web")}, Finder{})
	if want := (model.Source{File: "../.github/workflows/web.yml", Line: 2}); len(found.Todos) != 1 || found.Todos[0].Source != want {
		t.Errorf("got %+v, want one todo at %v", found.Todos, want)
	}
}
