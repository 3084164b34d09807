package files

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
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
	return root, want
}

func check(t *testing.T, root string, keep, want []string) {
	t.Helper()
	if got, unread := List(root, keep); len(unread) > 0 || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("got %q, and could not read %q", got, unread)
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
	check(t, root, nil, want)
}

func TestGitAgreesAndKnowsMore(t *testing.T) {
	root, want := ignoringProject(t)
	git(t, root, "init", "-q")
	check(t, root, nil, want)

	testbed.WriteFiles(root, ".git/info/exclude", "mine\n", "mine", "")
	git(t, root, "add", "-f", "build/kept.log")
	check(t, root, nil, append(want, "build/kept.log"))
}

func TestProjectThatAnOuterRepositoryIgnores(t *testing.T) {
	outer := t.TempDir()
	testbed.WriteFiles(outer, ".gitignore", "*\n", "project/package.json", "", "project/.gitignore", "b\n", "project/b", "")
	git(t, outer, "init", "-q")
	check(t, filepath.Join(outer, "project"), nil, []string{".gitignore", "package.json"})
}

func TestInnerRepositoriesCountOnlyWithAWorkspace(t *testing.T) {
	root := t.TempDir()
	testbed.WriteFiles(root, "vendor/.git", "", "vendor/a.sh", "", "members/.git", "", "members/a/package.json", "")
	check(t, root, []string{".", "members/a"}, []string{"members/a/package.json"})
}

func TestFolderThatCannotBeRead(t *testing.T) {
	if got, unread := List(filepath.Join(t.TempDir(), "absent"), nil); len(got) > 0 || !slices.Equal(unread, []string{"."}) {
		t.Errorf("got %q and %q", got, unread)
	}
}

func TestRead(t *testing.T) {
	name := filepath.Join(t.TempDir(), "file")
	for content, want := range map[string]string{
		"\xef\xbb\xbfa": "a", "\xff\xfea\x00": "a", "caf\xe9": "caf\xe9", "a\x00b": "", strings.Repeat("a", 11): "",
	} {
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
		if got, ok := Read(name, 10); ok != (want != "") || ok && got != want {
			t.Errorf("%q gives %q, %t", content, got, ok)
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
