package e2e

import (
	"testing"

	. "yarn2bun/internal/testbed"
)

// offline converts with an empty cache, and fails the test if that makes a request.
func offline(p *Project, code int, flags string, wants ...string) Result {
	p.T.Helper()
	p.Registry.Intercept(nil)
	r := p.Exits(code, "ylparse yarn.lock | hoist --offline --cache-dir ../empty "+flags+" | bunemit", wants...)
	Equal(p.T, "the requests", seen(p.Registry), "")
	return r
}

func TestOfflineV1(t *testing.T) {
	p := start(t)
	p.Write(".yarnrc", "yarn-offline-mirror \"../mirror\"\n")
	monorepo(p, Yarn1)
	want := p.OK(headline).Out
	p.OK("mv ../mirror ../mirror.away; mv node_modules ../modules.away")
	Equal(t, "from Yarn's cache", offline(p, 0, "", "!warning").Out, want)
	p.OK("mv ../mirror.away ../mirror; rm -r ../home/.cache/yarn")
	Equal(t, "from the mirror", offline(p, 0, "", "!warning").Out, want)
	p.OK("mv ../modules.away node_modules; rm -r ../mirror")
	offline(p, 1, "", "no metadata for @tool/elsewhere@1.0.0: not in the cache", "--allow-missing")
	offline(p, 0, "--allow-missing", `"bin": { "tool": "cli.js" }`, "[missing-metadata]", "will install them on every platform")
}

func TestOfflineV1OtherKinds(t *testing.T) {
	p := start(t)
	p.NewForge().Commit("team/g", local("", "g")...)
	p.Registry.Serve("/r.tgz", Tarball("package", local("", "remote")...))
	p.Registry.Publish(`{"name":"@s/a.b","version":"1.0.0","bin":"index.js"}`)
	dependOn(p, Yarn1, `"g":"git+https://example.com/team/g.git","remote":"$REGISTRY/r.tgz","alias":"npm:@s/a.b@1"`)
	want := p.OK(headline).Out
	p.OK("rm -r ../home/forge; " + Uninstall)
	Equal(t, "bun.lock", offline(p, 0, "", "!warning").Out, want)
}

func TestOfflineGitHubHasNoArchive(t *testing.T) {
	p := start(t)
	commit := p.NewForge().Commit("team/g", local("", "g")...)
	dependOn(p, Yarn1, `"g":"team/g"`)
	p.Write("bun.lock", offline(p, 0, "", "[unverified-tag]", `"bin": { "g"`, `"team-g-`+commit[:7]+`"]`).Out)
	p.OK(Uninstall + "; bun install --frozen-lockfile; node_modules/.bin/g")
}

func TestOfflineBerry(t *testing.T) {
	each(t, []Yarn{Yarn3, Yarn4}, func(p *Project, yarn Yarn) {
		monorepo(p, yarn)
		p.OK(Uninstall)
		p.Write("bun.lock", offline(p, 0, "", "hashes are not to be had offline", `"hasInstallScript": true`, `"cpu": "s390x"`, "!sha512").Out)
		install(p, Bun15)
		p.OK("node_modules/.bin/tool", "ran with")
	})
}
