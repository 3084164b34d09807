package e2e

import (
	"testing"

	. "yarn2bun/internal/testbed"
)

const snapshot = "find . -type f -not -path '*/node_modules/*' | sort | xargs -d '\\n' cksum"

func TestExistingLockfile(t *testing.T) {
	p := small(start(t))
	p.Write("bun.lock", "mine")
	before := p.OK(snapshot).Out
	p.Exits(1, "yarn2bun", "bun.lock: this file exists and differs", "--force")
	p.OK("yarn2bun --dry-run", "Would write bun.lock", "Next: yarn2bun --force")
	p.OK("yarn2bun --dry-run --force --fix")
	Equal(t, "the project", p.OK(snapshot).Out, before)
	p.OK("yarn2bun --force; test -s yarn.lock", "Wrote bun.lock for Bun 1.5: 3 packages, 1 workspace.", "Next: bun install --frozen-lockfile")
	p.OK("yarn2bun", "Already up to date")
}

func TestFindsTheRoot(t *testing.T) {
	p := start(t)
	dependOn(p, Yarn1, `"dep":"1"`)
	p.Write("packages/app/yarn.lock", "", "packages/app/src/x", "")
	p.OK("cd packages/app/src; yarn2bun", "Wrote ../../../bun.lock", "Next: cd ../../.. && bun install", "[stray-lockfile]: packages/app/yarn.lock")
	Contains(t, p.Read("bun.lock"), "dep@1.0.0")
	p.Exits(1, "yarn2bun ../home", "no yarn.lock in this folder or above")
	p.Exits(1, "yarn2bun absent", "not a folder")
}

func TestSummary(t *testing.T) {
	p := start(t)
	r := p.Registry
	r.Add("x@1.0.0", "x@2.0.0", "host@1.0.0", "host@2.0.0")
	r.Publish(`{"name":"a","version":"1.0.0","dependencies":{"x":"1.0.0"},"peerDependencies":{"absent":"^1"},"scripts":{"install":"true"}}`)
	r.Publish(`{"name":"b","version":"1.0.0","dependencies":{"x":"2.0.0"},"scripts":{"install":"true"}}`)
	r.Publish(`{"name":"c","version":"1.0.0","dependencies":{"x":"2.0.0","host":"1.0.0","plugin":"1.0.0"}}`)
	r.Publish(`{"name":"plugin","version":"1.0.0","peerDependencies":{"host":"^1.0.0"}}`)
	p.Write("package.json", `{"private":true,"workspaces":{"packages":[],"nohoist":["**/y"]},"trustedDependencies":["b"],"dependencies":{"a":"1","b":"1","c":"1","host":"2"}}`)
	p.Install(Yarn1)
	p.OK("yarn2bun --dry-run", "!absent", "bun pm untrusted`\n  a\n", "[no-equivalent]: package.json: nohoist", "x 2.0.0 -> 1.0.0", "![peer-lost]")
	p.OK("yarn2bun --dry-run --bun 1.3", "[peer-lost]", "plugin@1.0.0 wants the peer host@^1.0.0, which Yarn met", "Bun gives it host@2.0.0")
	Equal(t, "the JSON", p.OK("yarn2bun --json --bun 1.3 | jq -c '[.status, .packages, .unmetPeers[].metInYarn, .installScripts, (.topLevelChanges[] | [.name, .yarn, .bun]), [.warnings[].id], .next]'").Out,
		`["written",8,false,true,["a"],["x","2.0.0","1.0.0"],["no-equivalent","peer-lost"],"bun install --frozen-lockfile"]`+"\n")
	p.Exits(1, "rm bun.lock; yarn2bun --strict", "1 warning with --strict", "Did not write")
	Equal(t, "bun.lock", p.Read("bun.lock"), "")
}

func TestBerryFeaturesWithoutEquivalent(t *testing.T) {
	p := start(t)
	berryLock(p)
	p.Write(".yarnrc.yml", "plugins:\n  - path: p.cjs\n    spec: my-plugin\n")
	p.OK("yarn2bun", "no Plug'n'Play", "plugins: my-plugin")
}

// needsEdits is a project whose package.json has a style of its own, and which needs edits to three files.
func needsEdits(p *Project) {
	p.Registry.Add("lib@1.0.0")
	p.Write(".yarnrc.yml", "enableTransparentWorkspaces: false\ncatalog:\n  dep: ^1.0.0\n", "packages/lib/package.json", `{"name":"lib","version":"1.0.0"}`, "packages/app/src/x", "")
	dependOn(p, Yarn4, `"dep":"catalog:","lib":"1.0.0","src":"link:src"`)
	p.Write("package.json", "\ufeff{\r\n\t// the root\r\n\t\"workspaces\": [\"packages/*\"],\r\n\t\"name\": \"root\" // last\r\n}",
		"bunfig.toml", "# mine\n[install]\nexact = true # keep\n\n[test]\nroot = \".\"\n")
}

func TestFixKeepsTheFilesStyle(t *testing.T) {
	p := start(t)
	needsEdits(p)
	before := p.Read("package.json")
	p.OK("yarn2bun", "+linkWorkspacePackages = false", "The lockfile needs the edits shown above", "Next: yarn2bun --fix")
	Equal(t, "package.json", p.Read("package.json"), before)
	migrate(p, Bun15, "Edited", "!needs-edit")
	Equal(t, "package.json", p.Read("package.json"),
		"\ufeff{\r\n\t// the root\r\n\t\"workspaces\": [\"packages/*\"],\r\n\t\"name\": \"root\", // last\r\n\t\"catalog\": {\r\n\t\t\"dep\": \"^1.0.0\"\r\n\t}\r\n}")
	Equal(t, "bunfig.toml", p.Read("bunfig.toml"), "# mine\n[install]\nlinkWorkspacePackages = false\nexact = true # keep\n\n[test]\nroot = \".\"\n")
}

func TestFixChangesAllFilesOrNone(t *testing.T) {
	p := start(t)
	needsEdits(p)
	before := p.OK("mkdir bun.lock; " + snapshot).Out
	p.Exits(1, "yarn2bun --fix --force", "bun.lock: cannot write", "no file was changed")
	Equal(t, "the project", p.OK(snapshot).Out, before)
}

func TestWorkspacesOwnMissingPeer(t *testing.T) {
	p := start(t)
	p.Write("packages/lib/package.json", `{"name":"lib","version":"1.0.0","peerDependencies":{"host":"^1.0.0"}}`)
	dependOn(p, Yarn1, `"dep":"1"`)
	p.OK(headline, "[older-bun]", "peers that nothing installs (host)")
	p.OK("ylparse yarn.lock | hoist --bun 1.5 | bunemit", "!warning")
	migrateAll(p, allBuns, func(bun Bun) {
		Contains(t, p.Read("packages/lib/package.json"), map[bool]string{true: "!Meta", false: `"peerDependenciesMeta":{"host":{"optional":true}}`}[bun == Bun15])
		Contains(t, p.Read("bun.lock"), "!host@")
	})
}

func TestOldBunKeepsAMembersVersions(t *testing.T) {
	p := start(t)
	p.Registry.Add("x@1.0.0", "x@1.1.0")
	p.Write("packages/lib/package.json", `{"name":"lib","version":"1.0.0","dependencies":{"x":"1.1.0"}}`,
		"packages/web/package.json", `{"name":"web","version":"1.0.0","devDependencies":{"lib":"^1.0.0","x":"1.0.0"},"peerDependencies":{"lib":"^1.0.0"}}`)
	dependOn(p, Yarn1, `"dep":"1"`)
	p.OK(`sed -i 's/"x":"1.0.0"/"x":"^1.0.0"/' packages/web/package.json; sed -i 's/^x@1.0.0/x@^1.0.0/' yarn.lock; `+headline, "[older-bun]")
	migrateAll(p, allBuns, func(Bun) { Equal(t, "x", requires(p, "packages/web", "x"), "x@1.0.0") })
}

func TestV1MembersThatBunWouldMiss(t *testing.T) {
	p := start(t)
	p.Registry.Add("dep@1.0.0", "pre@1.0.0")
	p.Write("package.json", `{"private":true,"workspaces":["p/*","!p/negated","gone"]}`,
		"p/negated/package.json", `{"name":"negated","version":"1.0.0","dependencies":{"dep":"1","pre":"*"}}`,
		"p/pre/package.json", `{"name":"pre","version":"2.0.0-rc.1"}`,
		"p/nameless/package.json", `{"version":"1.0.0","dependencies":{"absent":"1"}}`,
		"p/versionless/package.json", `{"name":"versionless","dependencies":{"absent":"1"}}`,
		"p/harmless/package.json", `{"name":"harmless","dependencies":{"dep":"1"}}`)
	p.Install(Yarn1)
	p.OK(headline, "[skipped-member]: p/nameless/package.json", "[skipped-member]: p/versionless/package.json", `"p/harmless"`)
	migrateAll(p, allBuns, func(Bun) {
		Equal(t, "the modules", requires(p, "p/negated", "dep")+requires(p, "p/negated", "pre"), "dep@1.0.0pre@1.0.0")
	})
}
