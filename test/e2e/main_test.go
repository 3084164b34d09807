// Package e2e drives our commands, real Yarn and real Bun.
package e2e

import (
	"crypto/sha512"
	"encoding/base64"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/launch"
	"yarn2bun/internal/testbed/script"
)

func TestMain(m *testing.M) { launch.Main(m) }

func TestScripts(t *testing.T) { script.Run(t, "testdata") }

const headline = "ylparse yarn.lock | hoist | bunemit"

// start returns an empty project with a registry of its own, for a test that runs in parallel.
func start(t *testing.T) *Project {
	t.Helper()
	t.Parallel()
	return NewProject(t, NewRegistry(t))
}

// each runs a subtest, with a project of its own, for each item.
func each[T ~string](t *testing.T, items []T, test func(*Project, T)) {
	t.Helper()
	for _, item := range items {
		t.Run(string(item), func(t *testing.T) { test(start(t), item) })
	}
}

var (
	dialects = []Yarn{Yarn1, Yarn4}
	allYarns = []Yarn{Yarn1, Yarn2, Yarn3, Yarn4}
	allBuns  = []Bun{Bun15, Bun13, Bun12}
)

// install has a Bun install bun.lock frozen and write the same bytes back.
func install(p *Project, bun Bun) {
	p.T.Helper()
	if err := p.BunInstall(bun); err != nil {
		p.T.Fatal(err)
	}
}

// migrate converts for a Bun, checks that a second run has nothing to do and that buncheck agrees, and installs.
func migrate(p *Project, bun Bun, wants ...string) {
	p.T.Helper()
	flag := " --bun " + string(bun)
	p.OK("yarn2bun --fix --force"+flag, wants...)
	p.OK("yarn2bun --fix --json"+flag, `"status":"unchanged"`, `"edits":[]`)
	p.OK("yarn2bun --check" + flag)
	install(p, bun)
}

// migrateAll migrates what Yarn left for each Bun in turn, and calls check after each install.
func migrateAll(p *Project, buns []Bun, check func(Bun)) {
	p.T.Helper()
	p.OK(Uninstall + "; cp -r . ../pristine")
	for _, bun := range buns {
		p.OK("find . -mindepth 1 -delete; cp -r ../pristine/. .")
		migrate(p, bun)
		check(bun)
	}
}

// requires returns what a module exports when it is required from a folder of the project.
func requires(p *Project, dir, name string) string {
	p.T.Helper()
	return strings.TrimSpace(p.OK("cd " + dir + "; node -p \"require('" + name + "')\"").Out)
}

// entry returns a v1 lockfile's entry for one exact version, with further lines.
func entry(name, version string, lines ...string) string {
	file := name[strings.IndexByte(name, '/')+1:]
	return "\"" + name + "@" + version + "\":\n  version \"" + version + "\"\n  resolved \"$REGISTRY/" + name + "/-/" + file + "-" + version + ".tgz\"\n" + strings.Join(append(lines, "\n"), "\n")
}

// wrongHash is well-formed, and of no package.
var wrongHash = "sha512-" + base64.StdEncoding.EncodeToString(sha512.New().Sum(nil))

// small is a v1 project, written without Yarn, in which a 1.0.0 with a command needs b 1.0.0.
func small(p *Project) *Project {
	p.Registry.Publish(`{"name":"a","version":"1.0.0","bin":{"a":"index.js"},"dependencies":{"b":"1.0.0"}}`)
	p.Registry.Add("b@1.0.0", "b@2.0.0")
	p.Write("package.json", "{\n  \"name\": \"root\",\n  \"dependencies\": {\n    \"a\": \"1.0.0\",\n    \"b\": \"2.0.0\"\n  }\n}\n",
		"yarn.lock", "# yarn lockfile v1\n\n"+entry("a", "1.0.0", "  dependencies:", `    b "1.0.0"`)+entry("b", "1.0.0")+entry("b", "2.0.0"))
	return p
}
