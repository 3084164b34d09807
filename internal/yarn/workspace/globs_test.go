package workspace_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

// folders are those with a package.json in each tree that globTests search.
var folders = strings.Fields("w w/.hid w/a1 w/a2 w/core w/old w/old/sub w/older x/old")

// globTests have a "workspaces" list, and the members that each Yarn finds with it.
var globTests = []struct{ globs, yarn1, yarn3, yarn4 string }{
	{"w/*", "w/a1 w/a2 w/core w/old w/older", same, same},
	{"w/!(old|a*)", "w/core w/older", "w/.hid w/core w/older", same},
	{"w/!(o)*", "w/a1 w/a2 w/core", "w/.hid w/a1 w/a2 w/core", same},
	{"w/@(old|core)", "w/core w/old", same, same},
	{"w/(old|core)", "", "w/core w/old", same},
	{"w/+(a|1|2) w/old?(er)", "w/a1 w/a2 w/old w/older", same, same},
	{"w/a{1..2} w/{core,old/sub}", "w/a1 w/a2 w/core w/old/sub", same, same},
	{"w/a[!1] w/o?d", "w/a2 w/old", same, same},
	{"w/old/**", "w/old w/old/sub", "w/old/sub", same},
	{"{w,x}/old/**", "w/old w/old/sub x/old", same, "w/old/sub"},
	{"w/o*/", "w/old w/older", "", "w/old w/older"},
	{"w/o*/**", "w/old w/old/sub w/older", "w/old/sub", "w/old w/old/sub w/older"},
	{"w/o* !w/old", "w/old w/older", "w/older", same},
	{"!w/old w/o*", "w/old w/older", same, "w/older"},
	{"w/old !w/old", "w/old", "", same},
	{"w/*/sub !w/old", "w/old/sub", "", same},
	{"w/*/sub !w/ol?", "w/old/sub", same, same},
	{"w/*/sub !w/{old,core}", "w/old/sub", same, ""},
	{"w/old/* !w/old", "w/old/sub", same, same},
	{"**/old !w/**", "w/old x/old", "x/old", same},
}

// same stands for the members in the column before.
const same = "="

// A yarn is one generation, with the column of globTests that is about it.
type yarn struct {
	command string
	dialect model.Dialect
	format  int
	column  int
}

var yarns = []yarn{{"yarn1", model.V1, 0, 0}, {"yarn3", model.Berry, 6, 1}, {"yarn4", model.Berry, 8, 2}}

func (y yarn) want(test int) string {
	columns := []string{globTests[test].yarn1, globTests[test].yarn3, globTests[test].yarn4}
	column := y.column
	for columns[column] == same {
		column--
	}
	return columns[column]
}

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func writeManifest(t *testing.T, dir, name string, globs ...string) {
	t.Helper()
	list, _ := json.Marshal(append([]string{}, globs...))
	manifest := fmt.Sprintf(`{"name": %q, "version": "1.0.0", "private": true, "workspaces": %s}`, name, list)
	writeFile(t, filepath.Join(dir, "package.json"), manifest)
}

// writeTrees makes the folder "testN" for each of globTests.
func writeTrees(t *testing.T) (root string) {
	root = t.TempDir()
	for i, test := range globTests {
		tree := fmt.Sprint("test", i)
		writeManifest(t, filepath.Join(root, tree), tree, strings.Fields(test.globs)...)
		for j, folder := range folders {
			writeManifest(t, filepath.Join(root, tree, folder), fmt.Sprint(tree, "-", j))
		}
	}
	return root
}

func members(project *workspace.Project) string {
	var dirs []string
	for _, w := range project.Workspaces[1:] {
		if w.Skipped == "" {
			dirs = append(dirs, w.Path)
		}
	}
	slices.Sort(dirs)
	return strings.Join(dirs, " ")
}

func TestGlobs(t *testing.T) {
	root := writeTrees(t)
	for i, test := range globTests {
		for _, y := range yarns {
			project, err := workspace.Scan(filepath.Join(root, fmt.Sprint("test", i)), y.dialect, y.format)
			if err != nil {
				t.Fatal(err)
			}
			if got := members(project); got != y.want(i) {
				t.Errorf("%s with %s: got %q, want %q", y.command, test.globs, got, y.want(i))
			}
		}
	}
}

// One run of each Yarn covers all trees: Berry follows nested lists, and Yarn v1 gets them joined.
func TestGlobsAgreeWithYarn(t *testing.T) {
	tools, root := testbed.Tools(t), writeTrees(t)
	var joined []string
	for i, test := range globTests {
		for _, glob := range strings.Fields(test.globs) {
			pattern := strings.TrimPrefix(glob, "!")
			joined = append(joined, fmt.Sprint(glob[:len(glob)-len(pattern)], "test", i, "/", pattern))
		}
	}
	writeFile(t, filepath.Join(root, "yarn.lock"), "")
	for _, y := range yarns {
		globs, args := []string{"test*"}, []string{"workspaces", "list", "--json"}
		if y.dialect == model.V1 {
			globs, args = joined, []string{"workspaces", "info"}
		}
		writeManifest(t, root, "root", globs...)
		cmd := exec.Command(path.Join(tools, "bin", y.command), args...)
		cmd.Dir = root
		cmd.Env = append(os.Environ(), "YARN_ENABLE_TELEMETRY=0")
		listing, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", y.command, err, listing)
		}
		for i, test := range globTests {
			if got := locations(string(listing), i); got != y.want(i) {
				t.Errorf("%s with %s finds %q, and the table has %q", y.command, test.globs, got, y.want(i))
			}
		}
	}
}

// locations returns the members of one tree in what Yarn printed.
func locations(listing string, test int) string {
	var dirs []string
	location := regexp.MustCompile(fmt.Sprintf(`"location": ?"test%d/([^"]+)"`, test))
	for _, match := range location.FindAllStringSubmatch(listing, -1) {
		dirs = append(dirs, match[1])
	}
	slices.Sort(dirs)
	return strings.Join(dirs, " ")
}

func TestExcludedFolderMayHaveAnyManifest(t *testing.T) {
	root := t.TempDir()
	writeManifest(t, root, "root", "w/**", "!w/templates")
	writeFile(t, filepath.Join(root, "w/templates/app/package.json"), "{{ name }}")
	project, err := workspace.Scan(root, model.Berry, 8)
	if err != nil || len(project.Workspaces) != 2 || project.Workspaces[1].Skipped != "excluded" {
		t.Fatalf("got %+v, %v", project, err)
	}
	if _, err := workspace.Scan(root, model.V1, 0); err == nil {
		t.Error("Yarn v1 counts the folder, so its package.json must be valid")
	}
}

func TestMemberMayIncludeWhatTheRootExcludes(t *testing.T) {
	root := t.TempDir()
	writeManifest(t, root, "root", "w/**", "!w/a/b")
	writeManifest(t, filepath.Join(root, "w/a"), "a", "b")
	writeManifest(t, filepath.Join(root, "w/a/b"), "b")
	project, err := workspace.Scan(root, model.Berry, 8)
	if err != nil || members(project) != "w/a w/a/b" {
		t.Fatalf("got %q, %v", members(project), err)
	}
}
