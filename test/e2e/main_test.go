// Package e2e drives our commands, real Yarn and real Bun.
//
// Most tests are the scripts in testdata. A test is in Go if it is a table of cases, or if it needs what a script
// cannot make: a terminal, a registry that misbehaves, or a generated project.
package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/launch"
	"yarn2bun/internal/testbed/script"
)

func TestMain(m *testing.M) { launch.Main(m) }

func TestScripts(t *testing.T) { script.Run(t, "testdata") }

// headline is the pipeline that the README opens with.
const headline = "ylparse yarn.lock | hoist | bunemit"

var (
	dialects = []Yarn{Yarn1, Yarn4}
	allBuns  = []Bun{Bun15, Bun13, Bun12}
	commands = launch.Names()
)

// start returns an empty project with a registry of its own, and makes the test parallel.
func start(t *testing.T) *Project {
	t.Helper()
	t.Parallel()
	return NewProject(t, NewRegistry(t))
}

// each runs a parallel subtest, with a project of its own, for each item.
func each[T ~string](t *testing.T, items []T, test func(*Project, T)) {
	t.Helper()
	t.Parallel()
	for _, item := range items {
		t.Run(string(item), func(t *testing.T) { test(start(t), item) })
	}
}

// migrateAll migrates what Yarn left for each Bun in turn, and calls check after each install.
func migrateAll(p *Project, check func(Bun)) {
	p.T.Helper()
	p.OK(Uninstall + "; cp -r . ../pristine")
	for _, bun := range allBuns {
		p.OK("find . -mindepth 1 -delete; cp -r ../pristine/. .")
		p.Migrate(bun)
		check(bun)
	}
}

// small fills a project from testdata/projects/small.txtar.
func small(p *Project) *Project {
	script.Include(p, filepath.Join("testdata", "projects", "small.txtar"))
	return p
}

// monorepo fills a project from testdata/projects/monorepo.txtar, and has a Yarn install it.
func monorepo(p *Project, yarn Yarn) *Project {
	script.Include(p, filepath.Join("testdata", "projects", "monorepo.txtar"))
	p.Install(yarn)
	p.Registry.Add("ms@2.9.0", "react@18.9.0", "send@2.0.0", "scheduler@0.23.9") // for a resolver that ignores yarn.lock
	return p
}

// installWithMember has a Yarn install a project whose one member, in packages/app, has the dependencies.
// The registry has dep 1.0.0 at that time, and 1.9.0 afterwards.
func installWithMember(p *Project, yarn Yarn, dependencies Ranges) {
	root := Manifest{Name: "root", Version: "1.0.0", Private: true, Workspaces: []string{"packages/*"}}
	app := Manifest{Name: "app", Version: "1.0.0", Dependencies: dependencies}
	p.Write("package.json", root.String(), "packages/app/package.json", app.String())
	p.Registry.Add("dep@1.0.0")
	p.Install(yarn)
	p.Registry.Add("dep@1.9.0")
}

// writeBerryProject writes, without Yarn, a project that depends on version 1.0.0 of each name.
func writeBerryProject(p *Project, names ...string) {
	root := Manifest{Dependencies: Ranges{}}
	var lockfile strings.Builder
	lockfile.WriteString("__metadata:\n  version: 8\n")
	for _, name := range names {
		root.Dependencies[name] = "1.0.0"
		fmt.Fprintf(&lockfile, "\n\"%s@npm:1.0.0\":\n  version: 1.0.0\n  resolution: \"%s@npm:1.0.0\"\n", name, name)
	}
	p.Write("package.json", root.String(), "yarn.lock", lockfile.String())
	p.NameRegistryForBerry()
}

// requestLog returns a line with the path and the Authorization header of each request to a registry.
func requestLog(r *Registry) string {
	var log strings.Builder
	for _, request := range r.Requests() {
		log.WriteString(request.URL.Path + " " + request.Header.Get("Authorization") + "\n")
	}
	return log.String()
}
