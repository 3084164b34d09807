package e2e

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// monorepo has two versions each of a few packages, a command, peers, and optional packages for this platform and another.
func monorepo(p *Project, yarn Yarn) {
	r := p.Registry
	r.Add("ms@2.0.0", "ms@2.1.3", "scheduler@0.20.0", "scheduler@0.23.0", "react@17.0.0", "react@18.0.0")
	r.Publish(`{"name":"react-dom","version":"17.0.0","dependencies":{"scheduler":"^0.20.0"},"peerDependencies":{"react":"17.0.0"}}`)
	r.Publish(`{"name":"react-dom","version":"18.0.0","dependencies":{"scheduler":"^0.23.0"},"peerDependencies":{"react":"^18.0.0"}}`)
	r.Publish(`{"name":"debug","version":"2.0.0","dependencies":{"ms":"2.0.0"},"peerDependencies":{"never":"*"},"peerDependenciesMeta":{"colors":{"optional":true}}}`)
	r.Publish(`{"name":"send","version":"1.0.0","dependencies":{"ms":"^2.1.0"}}`)
	r.Publish(`{"name":"@tool/here","version":"1.0.0","os":["` + runtime.GOOS + `"]}`)
	r.Publish(`{"name":"@tool/elsewhere","version":"1.0.0","os":["aix","sunos"],"cpu":["s390x"],"libc":["musl"]}`)
	r.Publish(`{"name":"tool","version":"1.0.0","bin":{"tool":"cli.js"},"scripts":{"postinstall":"true"},"optionalDependencies":{"@tool/here":"1.0.0","@tool/elsewhere":"1.0.0"}}`,
		"cli.js", "#!/usr/bin/env node\nconsole.log('ran with', require('@tool/here'))\n")
	p.Write(
		"package.json", `{"name":"root","private":true,"workspaces":["packages/*"],"devDependencies":{"debug":"^2.0.0","tool":"^1.0.0"}}`,
		"packages/app/package.json", `{"name":"@monorepo/app","version":"1.0.0","dependencies":{"@monorepo/ui":"^1.0.0","react":"^18.0.0","react-dom":"^18.0.0","send":"latest"}}`,
		"packages/legacy/package.json", `{"name":"@monorepo/legacy","version":"1.0.0","dependencies":{"react":"^17.0.0","react-dom":"^17.0.0"}}`,
		"packages/ui/package.json", `{"name":"@monorepo/ui","version":"1.2.0","bin":"ui.js","dependencies":{"ms":"~2.0.0"},"devDependencies":{"react":"^18.0.0"},"peerDependencies":{"react":">=17"}}`,
		"packages/ui/ui.js", "",
	)
	p.Install(yarn)
	// A resolver that ignored the lockfile would take these.
	r.Add("ms@2.9.0", "react@18.9.0", "send@2.0.0", "scheduler@0.23.9")
}

// resolved prints what Node's own resolver finds for every dependency, from the workspaces down.
const resolved = `node -e '
const seen = new Set(), lines = new Set(), fs = require("fs"), path = require("path");
function walk(file) {
  if (seen.has(file)) return; seen.add(file);
  const m = require(file);
  for (const name in {...m.dependencies, ...m.devDependencies, ...m.peerDependencies}) {
    let found; try { found = require.resolve(name + "/package.json", {paths: [path.dirname(file)]}) } catch {}
    lines.add(m.name + "@" + m.version + " > " + name + " = " + (found && require(found).version));
    if (found) walk(found);
  }
}
for (const dir of [".", ...fs.readdirSync("packages").map(d => "packages/" + d)]) walk(path.resolve(dir, "package.json"));
console.log([...lines].sort().join("\n"))'`

func TestMonorepoRunsAsUnderYarn(t *testing.T) {
	each(t, allYarns, func(p *Project, yarn Yarn) {
		monorepo(p, yarn)
		want := p.OK(resolved, "react-dom@17.0.0 > react = 17.0.0", "debug@2.0.0 > never = undefined").Out
		p.OK(headline+" > bun.lock; cat bun.lock",
			`"lockfileVersion": 1,`, `"configVersion": 0,`, `"react": ["react@18.0.0"`, `"@monorepo/legacy/react": ["react@17.0.0"`,
			`"@monorepo/legacy/react-dom/scheduler": ["scheduler@0.20.0"`, `"send/ms": ["ms@2.1.3"`, `"optionalPeers": ["colors", "never"]`,
			`{ "os": [ "aix", "sunos", ], "cpu": "s390x", "libc": "musl" }, "sha512-`, `"hasInstallScript": true, "bin": { "tool": "cli.js" }`)
		install(p, Bun15)
		Equal(p.T, "what Node resolves", p.OK(resolved).Out, want)
		p.OK("node_modules/.bin/tool; ls node_modules/@tool", "ran with @tool/here@1.0.0", "!elsewhere")

		for _, old := range []Bun{Bun13, Bun12} { // the default file serves them too
			p.OK(Uninstall + "; " + old.Command() + " install --frozen-lockfile")
			Equal(p.T, "what Node resolves", p.OK(resolved).Out, want)
		}
		migrateAll(p, allBuns[1:], func(Bun) { Equal(p.T, "what Node resolves", p.OK(resolved).Out, want) })
	})
}

func TestEveryFormGivesTheSameBytes(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		monorepo(p, yarn)
		want := p.OK(headline).Out
		p.Registry.Intercept(nil)
		forms := []string{
			"ylparse < yarn.lock | hoist | bunemit", "ylparse - < yarn.lock | pkgmeta | hoist | hoist | bunemit", "yarn2bun >&2; cat bun.lock",
			"cd ..; ylparse project/yarn.lock | wsscan | wsscan | pkgmeta | pkgmeta | hoist | bunemit -o out.lock; cat out.lock",
			"cd ..; ylparse < project/yarn.lock | hoist --root project | bunemit",
			`ylparse yarn.lock | hoist | jq -cs '.[0], (.[1:-1] | reverse[]), .[-1]' | bunemit`,
		}
		stages := []string{"ylparse yarn.lock", "wsscan", "pkgmeta", "hoist", "bunemit"}
		for i := 1; i <= len(stages); i++ {
			forms = append(forms, strings.TrimSuffix(strings.Join(stages[:i], " | ")+" | jq . | "+strings.Join(stages[i:], " | "), " | jq . | "))
		}
		for _, form := range forms {
			Equal(p.T, form, p.OK(form).Out, want)
		}
		if n := len(p.Registry.Requests()); n > 0 {
			p.T.Errorf("%d requests with a warm cache", n)
		}
	})
}

func TestFrequencyStrategy(t *testing.T) {
	p := start(t)
	p.Registry.Add("x@1.0.0", "x@2.0.0")
	for i, name := range []string{"a", "b", "c"} {
		p.Registry.Publish(fmt.Sprintf(`{"name":%q,"version":"1.0.0","dependencies":{"x":"%d.0.0"}}`, name, min(i+1, 2)))
	}
	p.Write("package.json", `{"dependencies":{"a":"1","b":"1","c":"1"}}`)
	p.Install(Yarn1)
	want := Edges(p.Tree())
	p.OK(headline, `"x": ["x@1.0.0"`, `"b/x"`, `"c/x"`)
	p.OK("ylparse yarn.lock | hoist --strategy=frequency | bunemit | tee bun.lock", `"x": ["x@2.0.0"`, `"a/x"`, `!"b/x"`)
	for _, bun := range allBuns {
		p.OK(Uninstall + "; " + bun.Command() + " install --frozen-lockfile")
		Equal(t, "the tree", Edges(p.Tree()), want)
	}
}

func TestResolutions(t *testing.T) {
	for name, c := range map[string]struct {
		yarn              Yarn
		root, wants, deep string
	}{
		"v1 flat":                        {Yarn1, `"resolutions":{"**/x":"2.0.0"}`, `"x": "2.0.0"`, ""},
		"v1 parent":                      {Yarn1, `"resolutions":{"a/x":"2.0.0"}`, `"lockfileVersion": 3`, ""},
		"v1 deep path":                   {Yarn1, `"resolutions":{"b/c/x":"2.0.0"}`, `!"overrides"`, "[deep-resolution]"},
		"v1 exempts the root":            {Yarn1, `"devDependencies":{"x":"^3.0.0"},"resolutions":{"x":"2.0.0"}`, "\"a\": {\n      \"x\": \"2.0.0\"", ""},
		"v1 to an alias":                 {Yarn1, `"resolutions":{"x":"npm:y@1.0.0"}`, `"x": ["y@1.0.0"`, ""},
		"Berry range":                    {Yarn4, `"resolutions":{"x@npm:~1.0.0":"2.0.0"}`, `"x@2.0.0"`, ""},
		"Berry parent with version":      {Yarn3, `"resolutions":{"a@npm:1.0.0/x":"2.0.0"}`, `"a@1.0.0": {`, ""},
		"Berry ignores what Bun applies": {Yarn4, `"resolutions":{"**/x":"2.0.0"}`, `!"x@2.0.0"`, ""},
		"overrides that Yarn ignores":    {Yarn1, `"overrides":{"x":"3.0.0"},"resolutions":{"x":"2.0.0"}`, `"x": "2.0.0"`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			p.Registry.Add("x@1.0.0", "x@1.1.0", "x@2.0.0", "x@3.0.0", "y@1.0.0")
			p.Registry.Publish(`{"name":"a","version":"1.0.0","dependencies":{"x":"^1.0.0"}}`)
			p.Registry.Publish(`{"name":"b","version":"1.0.0","dependencies":{"c":"1.0.0"}}`)
			p.Registry.Publish(`{"name":"c","version":"1.0.0","dependencies":{"x":"~1.0.0"}}`)
			p.Write("package.json", `{"name":"root","dependencies":{"a":"1.0.0","b":"1.0.0"},`+c.root+`}`)
			p.Install(c.yarn)
			want := Edges(p.Tree())
			p.OK(headline, c.wants, c.deep)
			migrateAll(p, allBuns, func(bun Bun) {
				p.OK(bun.Command() + " install") // a plain install keeps the versions too
				Equal(t, "the tree", Edges(p.Tree()), want)
			})
		})
	}
}

func TestTrustedDependenciesInBunsOrder(t *testing.T) {
	p := start(t)
	root := Manifest{Dependencies: Ranges{}}
	trusted := `"absent"`
	for i := range 24 {
		name := strings.Repeat("n", 1+i*3) // of every length that the hash treats differently
		p.Registry.Add(name + "@1.0.0")
		root.Dependencies[name], trusted = "1.0.0", trusted+`,"`+name+`"`
	}
	p.Write("package.json", strings.TrimSuffix(root.String(), "}")+`,"trustedDependencies":[`+trusted+`]}`)
	p.Install(Yarn1)
	migrateAll(p, allBuns, func(Bun) { Contains(t, p.Read("bun.lock"), "trustedDependencies", "!absent") })
}

func TestMetadataPrintsAsBunsOwn(t *testing.T) {
	p := start(t)
	root := Manifest{OptionalDependencies: Ranges{}}
	for i, fields := range []string{
		`"os":["linux","netbsd"]`, `"os":["!win32","netbsd"]`, `"os":["aix","darwin","freebsd","linux"]`, `"os":["openharmony"],"cpu":["riscv64"]`,
		`"os":["any"],"cpu":["x64","!arm"]`, `"os":["!netbsd"]`, `"os":["any","linux"]`, `"libc":["!musl"]`, `"libc":["glibc","musl"]`,
		`"bin":"./index.js"`, `"bin":{"z":"index.js","a":"./index.js"}`, `"directories":{"bin":"."}`, `"bin":{},"directories":{"bin":"."}`,
		`"scripts":{"install":"true"}`, `"bin":{"é\u2028\"":"index.js"}`,
	} {
		name := fmt.Sprint("p", i)
		p.Registry.Publish(`{"name":"` + name + `","version":"1.0.0",` + fields + `}`)
		root.OptionalDependencies[name] = "1.0.0"
	}
	p.Write("package.json", root.String())
	p.OK(p.Configure(Yarn1) + " --no-bin-links")
	const packages = `sed -n '/"packages"/,$p'`
	ours := p.OK(headline + " | " + packages).Out
	Equal(t, "the packages", ours, p.OK(Uninstall+"; rm yarn.lock; bun install --lockfile-only >&2; "+packages+" bun.lock").Out)
}

func TestOutOfStepLockfileListsEveryDependency(t *testing.T) {
	p := small(start(t))
	p.Write("package.json", "{\"dependencies\": {\n\"a\": \"^1.0.0\",\n\"b\": \"1.0.0\",\n\"c\": \"1\",\n\"d\": \"^2\"}}",
		"yarn.lock", p.Read("yarn.lock")+"c@1:\n  version \"1.0.0\"\n\nd@^2:\n  version \"1.0.0\"\n  resolved \"$REGISTRY/d/-/d-1.0.0.tgz\"\n")
	r := p.Exits(1, headline, "package.json:2: a@^1.0.0", "has no entry", "package.json:4: c@1", "pins nothing", "package.json:5: d@^2", "outside its range", "run `yarn install`", "!b@1.0.0")
	Equal(t, "stdout", r.Out, "")
}

func TestLockfileWinsOverRegistry(t *testing.T) {
	p := small(start(t))
	p.Write("yarn.lock", entry("a", "1.0.0", "  integrity "+wrongHash)+entry("b", "2.0.0")+entry("unreachable", "1.0.0"))
	p.OK(headline, `{ "bin": { "a": "index.js" } }, "`+wrongHash, "warning[hash-mismatch]: yarn.lock:1: the hash of a@1.0.0", "!b@1.0.0", "!unreachable")
}
