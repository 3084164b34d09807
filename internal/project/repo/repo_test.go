package repo

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

const ignoreRules = "# a comment\r\n/top.sh\n*.log\n!kept.log\nbuild/\ndocs/**\n!docs/kept.md\na/**/z\n\\#hash\n{x,y}\ntrailing  \n[\n"

func ignoringProject(t *testing.T) (root string, want []string) {
	root = t.TempDir()
	want = []string{
		".gitignore", "docs/kept.md", "kept.log", "package.json", "sub/.gitignore", "sub/build", "sub/own.log", "sub/top.sh", "x",
	}
	ignored := []string{
		"top.sh", "a.log", "sub/b.log", "build/kept.log", "docs/other.md", "a/z", "a/b/c/z", "#hash", "{x,y}", "trailing",
		"sub/local/a", "node_modules/a/index.js", ".yarn/releases/yarn.cjs", ".pnp.cjs",
	}
	for _, name := range slices.Concat(want, ignored) {
		testbed.WriteFiles(root, name, "")
	}
	testbed.WriteFiles(root, ".gitignore", ignoreRules, "sub/.gitignore", "/local\n!own.log\n")
	for _, link := range [][2]string{{t.TempDir(), "out"}, {"x", "link"}, {".", "loop"}} {
		if err := os.Symlink(link[0], filepath.Join(root, link[1])); err != nil {
			t.Fatal(err)
		}
	}
	return root, append(want, "out", "link", "loop")
}

func open(t *testing.T, dir string) *Repository {
	t.Helper()
	r, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func check(t *testing.T, r *Repository, want []string) {
	t.Helper()
	if len(r.Unread) > 0 || !slices.Equal(r.Files, slices.Sorted(slices.Values(want))) {
		t.Errorf("got %q, and could not read %q", r.Files, r.Unread)
	}
}

func git(t *testing.T, root string, arguments ...string) {
	t.Helper()
	testbed.NeedTools(t)
	if output, err := exec.Command("git", append([]string{"-C", root}, arguments...)...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v", output, err)
	}
}

func TestWithoutRepository(t *testing.T) {
	root, want := ignoringProject(t)
	check(t, open(t, root), want)
}

func TestGitAgreesAndKnowsMore(t *testing.T) {
	root, want := ignoringProject(t)
	git(t, root, "init", "-q")
	check(t, open(t, root), want)

	testbed.WriteFiles(root, ".git/info/exclude", "mine\n", "mine", "")
	git(t, root, "add", "-f", "build/kept.log")
	check(t, open(t, root), append(want, "build/kept.log"))
}

func TestProjectThatAnOuterRepositoryIgnores(t *testing.T) {
	outer := t.TempDir()
	testbed.WriteFiles(outer, ".gitignore", "*\n", "project/package.json", "", "project/.gitignore", "b\n", "project/b", "")
	git(t, outer, "init", "-q")
	check(t, open(t, filepath.Join(outer, "project")), []string{".gitignore", "package.json"})
}

func TestInnerRepositoriesCountOnlyWithAWorkspace(t *testing.T) {
	root := t.TempDir()
	testbed.WriteFiles(root, "vendor/.git", "", "vendor/a.sh", "", "members/.git", "", "members/a/package.json", "")
	r := open(t, root)
	r.Move(".", []*model.Workspace{{Path: "."}, {Path: "members/a"}})
	check(t, r, []string{"members/a/package.json"})
}

func TestFolderThatCannotBeRead(t *testing.T) {
	if _, err := Open(filepath.Join(t.TempDir(), "absent")); err == nil {
		t.Error("there is no error")
	}
}

func TestRead(t *testing.T) {
	r := &Repository{Top: t.TempDir()}
	name := r.OnDisk("file")
	for content, want := range map[string]string{
		"\xef\xbb\xbfa": "a", "\xff\xfea\x00": "a", "caf\xe9": "caf\xe9", "a\x00b": "", strings.Repeat("a", 11): "",
	} {
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
		if got, err := r.ReadUpTo("file", 10); (err == nil) != (want != "") || got != want {
			t.Errorf("%q gives %q, %v", content, got, err)
		}
	}
}

func FuzzIgnoreRules(f *testing.F) {
	f.Add(ignoreRules, "a/b/z")
	f.Fuzz(func(t *testing.T, text, name string) {
		rules := parseRules("sub", text+"\n!*\n")
		if name != "" && !strings.HasSuffix(name, "/") && isIgnored(rules, "sub/"+name, false) {
			t.Error("the last rule does not win")
		}
	})
}

func TestOwners(t *testing.T) {
	top := t.TempDir()
	const plain = `{"name": "a", "version": "1.0.0"}`
	testbed.WriteFiles(top, ".git/HEAD", "",
		"web/package.json", `{"private": true, "workspaces": ["w/*"]}`, "web/yarn.lock", "",
		"web/w/fixtures/package.json", plain, "web/w/fixtures/yarn.lock", "",
		"web/w/cli/package.json", `{"name": "cli", "version": "1.0.0", "files": ["starter/**"]}`,
		"web/w/cli/starter/package.json", plain, "web/w/cli/starter/yarn.lock", "",
		"web/site/package.json", plain, "web/site/yarn.lock", "",
		"web/npm/package.json", plain, "web/npm/package-lock.json", "",
		"web/test/projects/one/package.json", plain, "web/templates/app/package.json.ejs", "",
		"web/chart/Chart.yaml", "", "web/e2e/package.json", plain)
	r := open(t, filepath.Join(top, "web"))
	r.Move("web", nil)
	for file, want := range map[string]Role{
		"Makefile": Outside, "web/a.sh": Own, "web/w/fixtures/a.sh": Own, "web/e2e/a.sh": Own, "web/test/a.sh": Own,
		"web/chart/templates/job.yaml": Own, "web/views/templates/a.html": Own, "web/site/a.sh": Other, "web/npm/a.sh": Other,
		"web/src/__fixtures__/Dockerfile": Data, "web/w/cli/starter/a.sh": Data, "web/test/projects/one/a.sh": Data,
		"web/templates/app/Dockerfile": Data,
	} {
		if got := r.Owner(file).Role; got != want {
			t.Errorf("%s has the role %d, not %d", file, got, want)
		}
	}
	var projects []Project
	for _, p := range r.Projects {
		projects = append(projects, *p)
	}
	want := []Project{{Root: "web", IsMoved: true}, {Root: "web/site"}, {Root: "web/w/cli/starter", IsData: true}}
	if !slices.Equal(projects, want) {
		t.Errorf("the projects are %v", projects)
	}
}
