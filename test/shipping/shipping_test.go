// Package shipping tests each way to get yarn2bun: archives, npm packages, a git URL and `go install`.
// Its projects have none of our commands on the PATH until a test installs them.
package shipping

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
)

const lockfile = `# yarn lockfile v1

a@^1.0.0:
  version "1.0.0"
  resolved "$REGISTRY/a/-/a-1.0.0.tgz"
`

// newProject returns a project outside the checkout. It has locked a 1.0.0, and its registry also has a 1.1.0.
func newProject(t *testing.T, registry *testbed.Registry) *testbed.Project {
	t.Helper()
	registry.Add("a@1.0.0", "a@1.1.0")
	p := testbed.NewProject(t, registry)
	p.Write("package.json", `{"name": "root", "dependencies": {"a": "^1.0.0"}}`, "yarn.lock", lockfile)
	return p
}

// converts checks that a line writes the project's bun.lock.
func converts(p *testbed.Project, line string) {
	p.T.Helper()
	p.OK("rm -f bun.lock; " + line)
	testbed.Contains(p.T, p.Read("bun.lock"), `"a": ["a@1.0.0"`, "sha512-")
}

// hasEveryCommand checks that a folder has each command under its name, and that the pipeline agrees with yarn2bun.
func hasEveryCommand(p *testbed.Project, folder, version string) {
	p.T.Helper()
	for _, name := range commandNames(p.T) {
		testbed.Equal(p.T, name, p.OK(folder+"/"+name+" --version").Out, name+" version "+version+"\n")
	}
	converts(p, folder+"/yarn2bun")
	p.OK("PATH=" + folder + ":$PATH; ylparse yarn.lock | hoist | bunemit | cmp - bun.lock")
	p.Exits(2, folder+"/hoist --nonsense", "hoist --help")
}

func commandNames(t testing.TB) []string {
	t.Helper()
	folders, err := os.ReadDir(filepath.Join(testbed.Checkout(), "cmd"))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, folder := range folders {
		names = append(names, folder.Name())
	}
	return names
}

func source(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testbed.Checkout(), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// shareGoCaches lets a project build our source from the modules and build cache that built this test, without a network.
func shareGoCaches(p *testbed.Project) {
	p.T.Helper()
	names := []string{"GOCACHE", "GOMODCACHE", "GOROOT"}
	out, err := exec.Command("go", append([]string{"env"}, names...)...).Output()
	if err != nil {
		p.T.Fatal(err)
	}
	for i, value := range strings.Split(strings.TrimSpace(string(out)), "\n") {
		p.Env = append(p.Env, names[i]+"="+value)
	}
	p.Env = append(p.Env, "GOPROXY=off", "GOTOOLCHAIN=local", "GOFLAGS=-buildvcs=false", "CHECKOUT="+testbed.Checkout())
}
