package e2e

import (
	"fmt"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// Bun lists them in the order of its hash table, and its hash treats names differently by their length.
func TestTrustedDependenciesInBunsOrder(t *testing.T) {
	p := start(t)
	var dependencies []string
	trusted := []string{`"absent"`}
	for i := range 24 {
		name := strings.Repeat("n", 1+i*3)
		p.Registry.Add(name + "@1.0.0")
		dependencies = append(dependencies, fmt.Sprintf(`%q:"1.0.0"`, name))
		trusted = append(trusted, fmt.Sprintf("%q", name))
	}
	const manifest = `{"dependencies":{%s},"trustedDependencies":[%s]}`
	p.Write("package.json", fmt.Sprintf(manifest, strings.Join(dependencies, ","), strings.Join(trusted, ",")))
	p.Install(Yarn1)
	migrateAll(p, func(Bun) { Contains(t, p.Read("bun.lock"), "trustedDependencies", "!absent") })
}

func TestMetadataPrintsAsBunsOwn(t *testing.T) {
	p := start(t)
	oddFields := []string{
		`"os":["linux","netbsd"]`,
		`"os":["!win32","netbsd"]`,
		`"os":["aix","darwin","freebsd","linux"]`,
		`"os":["openharmony"],"cpu":["riscv64"]`,
		`"os":["any"],"cpu":["x64","!arm"]`,
		`"os":["!netbsd"]`,
		`"os":["any","linux"]`,
		`"libc":["!musl"]`,
		`"libc":["glibc","musl"]`,
		`"bin":"./index.js"`,
		`"bin":{"z":"index.js","a":"./index.js"}`,
		`"directories":{"bin":"."}`,
		`"bin":{},"directories":{"bin":"."}`,
		`"scripts":{"install":"true"}`,
		`"bin":{"é\u2028\"":"index.js"}`,
	}
	root := Manifest{OptionalDependencies: Ranges{}}
	for i, fields := range oddFields {
		name := fmt.Sprint("p", i)
		p.Registry.Publish(`{"name":"` + name + `","version":"1.0.0",` + fields + `}`)
		root.OptionalDependencies[name] = "1.0.0"
	}
	p.Write("package.json", root.String())
	p.OK(p.Configure(Yarn1) + " --no-bin-links")

	const printPackages = `sed -n '/"packages"/,$p'`
	ours := p.OK(headline + " | " + printPackages).Out
	p.OK(Uninstall + "; rm yarn.lock; bun install --lockfile-only")
	Equal(t, "the packages", ours, p.OK(printPackages+" bun.lock").Out)
}
