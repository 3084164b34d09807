package e2e

import (
	"fmt"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

const patchOfA = "diff --git a/index.js b/index.js\n--- a/index.js\n+++ b/index.js\n@@ -1 +1 @@\n-module.exports = \"a@1.0.0\";\n+module.exports = \"patched\";\n"

func TestPatchCatalogAndPortal(t *testing.T) {
	p := start(t)
	p.Registry.Add("@s/a@1.0.0", "dep@1.0.0", "c@1.0.0", "c@2.0.0")
	p.Write(append(local("vendor/l/", "linked"),
		".yarnrc.yml", "catalog:\n  c: ^2.0.0\ncatalogs:\n  old:\n    c: ^1.0.0\n",
		"package.json", `{"name":"root","workspaces":["app"],"dependencies":{"@s/a":"^1.0.0","c":"catalog:","linked":"portal:vendor/l"}}`,
		"app/package.json", `{"name":"app","dependencies":{"c":"catalog:old"}}`)...)
	p.Install(Yarn4)
	p.OK(`dir=$(yarn4 patch @s/a --json | jq -r .path); echo 'module.exports = "patched";' > "$dir/index.js"; yarn4 patch-commit -s "$dir"; yarn4 install`)
	p.Registry.Add("c@1.9.0", "c@2.9.0", "@s/a@1.9.0")
	p.OK("yarn2bun --dry-run", "+++ b/patches/@s%2Fa@1.0.0.patch", `+  "patchedDependencies": {`, `+  "catalog": {`, `+    "linked": "link:./vendor/l"`)
	migrate(p, Bun15)
	p.OK("rm -r .yarn .yarnrc.yml yarn.lock")
	install(p, Bun15)
	got := []string{requires(p, ".", "@s/a"), requires(p, ".", "c"), requires(p, "app", "c"), requires(p, ".", "linked")}
	Equal(t, "the modules", strings.Join(got, ", "), "patched, c@2.0.0, c@1.0.0, linked with dep@1.0.0")
}

func TestPatches(t *testing.T) {
	bare, second := strings.SplitN(patchOfA, "\n", 2)[1], strings.NewReplacer(`"patched"`, `"twice"`, `"a@1.0.0"`, `"patched"`).Replace(patchOfA)
	for name, c := range map[string]struct {
		yarn                  Yarn
		fields, patch, result string
	}{
		"Yarn 2":            {Yarn2, `"dependencies":{"a":"patch:a@^1.0.0#./a.patch"}`, patchOfA, "patched"},
		"Yarn 3 resolution": {Yarn3, `"dependencies":{"user":"1.0.0"},"resolutions":{"a":"patch:a@npm:1.0.0#./a.patch"}`, patchOfA, "patched"},
		"no git header":     {Yarn4, `"dependencies":{"a":"patch:a@npm%3A1.0.0#~/a.patch"}`, bare, "patched"},
		"two files":         {Yarn4, `"dependencies":{"a":"patch:a@npm%3A1.0.0#./a.patch&./b.patch"}`, patchOfA, "twice"},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			p.Registry.Add("a@1.0.0")
			p.Registry.Publish(`{"name":"user","version":"1.0.0","dependencies":{"a":"^1.0.0"}}`)
			p.Write("package.json", `{"name":"root",`+c.fields+`}`, "a.patch", c.patch, "b.patch", second)
			p.Install(c.yarn)
			Equal(t, "a under Yarn", requires(p, ".", "a"), c.result)
			migrateAll(p, allBuns, func(Bun) { Equal(t, "a", requires(p, ".", "a"), c.result) })
		})
	}
}

func TestOnePatchForAVersion(t *testing.T) {
	p := start(t)
	p.Registry.Add("a@1.0.0")
	member := func(name, rng string) {
		p.Write(name+"/package.json", `{"name":"`+name+`","dependencies":{"a":"`+rng+`"}}`, name+"/a.patch", strings.Replace(patchOfA, "patched", name, 1))
	}
	p.Write("package.json", `{"workspaces":["x","y"]}`)
	member("x", "patch:a@1.0.0#./a.patch")
	member("y", "1.0.0")
	p.Install(Yarn4)
	p.OK("yarn2bun --dry-run", "[patch-reach]", "Bun applies x/a.patch for all")
	member("y", "patch:a@1.0.0#./a.patch")
	p.OK("yarn4 install")
	p.Exits(1, "yarn2bun", "a@1.0.0 is patched with x/a.patch in one place and with y/a.patch in another")
}

func TestWhatBerryAddsByItself(t *testing.T) {
	each(t, allYarns[1:], func(p *Project, yarn Yarn) {
		r := p.Registry
		r.Add("gyp-part@1.0.0", "@types/keyv@3.1.1", "resolve@0.1.0", "extra@1.0.0", "plain@1.0.0")
		r.Publish(`{"name":"node-gyp","version":"9.0.0","dependencies":{"gyp-part":"1.0.0"}}`)
		r.Publish(`{"name":"native","version":"1.0.0","scripts":{"build":"node-gyp rebuild"}}`)
		r.Add("cacheable-lookup@2.0.0")
		p.Write(".yarnrc.yml", "packageExtensions:\n  plain@*:\n    dependencies:\n      extra: ^1.0.0\n",
			"package.json", `{"name":"root","dependencies":{"native":"1","cacheable-lookup":"2","resolve":"0.1.0","plain":"1"}}`)
		p.Install(yarn)
		Contains(p.T, p.Read("yarn.lock"), "gyp-part", "builtin<compat/resolve>", "@types/keyv")
		migrateAll(p, allBuns, func(Bun) {
			Contains(p.T, p.Read("bun.lock"), "!gyp", "!patch", `{ "dependencies": { "@types/keyv": "^3.1.1" } }`, `{ "dependencies": { "extra": "^1.0.0" } }`)
			Equal(p.T, "extra", requires(p, "node_modules/plain", "extra"), "extra@1.0.0")
		})
	})
}

func TestNodeGypThatAManifestAsksFor(t *testing.T) {
	p := start(t)
	p.Registry.Add("node-gyp@9.0.0")
	p.Registry.Publish(`{"name":"native","version":"1.0.0","dependencies":{"node-gyp":"latest"}}`)
	dependOn(p, Yarn4, `"native":"1"`)
	p.OK(headline, `"node-gyp": ["node-gyp@9.0.0"`)
}

func TestBerryWorkspaces(t *testing.T) {
	p := start(t)
	p.Registry.Add("dep@1.0.0", "dep@2.0.0")
	p.Write("package.json", `{"name":"root","workspaces":["p/*","!p/skipped"]}`,
		"p/outer/package.json", `{"name":"outer","version":"1.0.0","workspaces":["inner"],"dependencies":{"inner":"workspace:^","leaf":"workspace:p/leaf"}}`,
		"p/outer/inner/package.json", `{"name":"inner","version":"2.0.0","dependencies":{"dep":"1.0.0","leaf":"workspace:~1.0.0"}}`,
		"p/leaf/package.json", `{"name":"leaf","version":"1.0.1"}`,
		"p/nameless/package.json", `{"dependencies":{"dep":"2.0.0"}}`,
		"p/skipped/package.json", `{"name":"skipped","dependencies":{"absent":"1"}}`)
	p.Install(Yarn4)
	migrateAll(p, allBuns, func(Bun) {
		Contains(t, Edges(p.Tree("p/outer", "p/outer/inner")), "outer@1.0.0 (workspace) > inner = inner@2.0.0 (workspace)", "> dep = dep@1.0.0", "> leaf = leaf@1.0.1")
		Equal(t, "dep", requires(p, "p/nameless", "dep"), "dep@2.0.0")
	})
}

func TestOpaqueWorkspaces(t *testing.T) {
	p := start(t)
	p.Registry.Add("lib@1.0.0")
	p.Write(".yarnrc.yml", "enableTransparentWorkspaces: false\n", "packages/lib/package.json", `{"name":"lib","version":"1.0.0"}`)
	dependOn(p, Yarn4, `"lib":"^1.0.0"`)
	p.OK(headline, "[needs-edit]: bunfig.toml: bun.lock needs install.linkWorkspacePackages = false")
	migrateAll(p, allBuns, func(Bun) { Equal(t, "lib", requires(p, "packages/app", "lib"), "lib@1.0.0") })
}

func TestDependencyThatIsAlsoAPeer(t *testing.T) {
	p := start(t)
	p.Registry.Add("x@1.0.0", "x@1.1.0")
	p.Registry.Publish(`{"name":"both","version":"1.0.0","dependencies":{"x":"^1.0.0"},"peerDependencies":{"x":"^1.0.0"}}`)
	dependOn(p, Yarn4, `"both":"1","x":"1.0.0"`)
	p.OK(headline, "!x@1.1.0", "!warning")
	p.Write("packages/web/package.json", `{"name":"web","dependencies":{"both":"1","x":"1.1.0"}}`)
	p.OK("yarn4 install; "+headline, "[one-edge-set]", "both@1.0.0 takes x from its dependents")
}

func TestKeyOfMoreThan1024Characters(t *testing.T) {
	each(t, []Yarn{Yarn2, Yarn4}, func(p *Project, yarn Yarn) {
		p.Registry.Add("a@1.0.0")
		var aliases []string
		for i := range 20 {
			aliases = append(aliases, fmt.Sprintf(`"%s%d":"npm:a@1.0.0"`, strings.Repeat("long", 12), i))
		}
		dependOn(p, yarn, strings.Join(aliases, ","))
		p.OK("awk 'length > 1024' yarn.lock", "npm:a@1.0.0")
		migrate(p, Bun15)
	})
}

func TestNewerFormatAndOrphans(t *testing.T) {
	p := start(t)
	dependOn(p, Yarn4, `"dep":"1"`)
	want := p.OK(headline).Out
	p.Write("yarn.lock", strings.Replace(p.Read("yarn.lock"), "version: 10", "version: 11", 1)+"\n\"x@npm:1\":\n  version: 1.0.0\n  resolution: \"x@npm:1.0.0\"\n")
	Equal(t, "bun.lock", p.OK(headline, "[newer-format]", "[unreferenced-entry]").Out, want)
	p.OK("rm -r packages/app; "+headline, "the project has no workspace in packages/app")
}

func TestJSR(t *testing.T) {
	p := start(t)
	p.Registry.TarballPath = func(name, version string) string { return "/~/11/" + name + "/" + version + ".tgz" }
	p.Registry.Add("@jsr/std__fs@1.0.0")
	p.Write(".yarnrc.yml", "npmScopes:\n  jsr:\n    npmRegistryServer: $REGISTRY\n    npmMinimalAgeGate: 0\n")
	dependOn(p, Yarn4, `"@std/fs":"jsr:^1.0.0"`)
	migrate(p, Bun15)
	Equal(t, "the package", requires(p, "packages/app", "@std/fs"), "@jsr/std__fs@1.0.0")
}
