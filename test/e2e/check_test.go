package e2e

import (
	"testing"

	. "yarn2bun/internal/testbed"
)

func TestBuncheckFindsDrift(t *testing.T) {
	p := monorepo(start(t), Yarn1)
	p.OK("ylparse yarn.lock | hoist > ../stream; bunemit < ../stream > ../ours")
	p.OK("buncheck ../ours < ../stream", "agrees with yarn.lock")

	wrongHash := Integrity(nil)
	drifts := []struct {
		// edit is what sed does to our bun.lock.
		edit  string
		wants []string
	}{
		{`s/"scheduler@0.20.0"/"scheduler@0.20.9"/`, []string{
			"react-dom@17.0.0 wants scheduler@^0.20.0: Yarn has scheduler@0.20.0, bun.lock scheduler@0.20.9\n" +
				"         via @monorepo/legacy > react-dom@17.0.0",
			"missing  scheduler@0.20.0",
			"added    scheduler@0.20.9",
			"1 version, 1 missing, 1 added",
		}},
		{`/"send\/ms"/d`, []string{"send@1.0.0 wants ms@^2.1.0: Yarn has ms@2.1.3, bun.lock ms@2.0.0"}},
		{`/"send": \[/s/"dependencies": {[^}]*}//`, []string{"Yarn has ms@2.1.3, bun.lock nothing"}},
		{`s/"send": "latest",/& "ms": "*",/`, []string{"@monorepo/app wants ms@*: Yarn has nothing, bun.lock ms@2.0.0"}},
		{`/"send": \[/s|sha512-[^"]*|` + wrongHash + `|`, []string{"hash     send@1.0.0", wrongHash}},
		{`/"send": \[/s|sha512-[^"]*||`, []string{"hash     send@1.0.0", "and has nothing"}},
		{`s/, "bin": { "tool": "cli.js" }//`, []string{"tool@1.0.0 should have the bin tool (cli.js), and has nothing"}},
		{`s/"cpu": "s390x", "libc": "musl"/"cpu": "x64"/`, []string{"the cpu s390x, and has x64", "the libc musl"}},
		{`s/, "peerDependencies": { "react": "17.0.0" }//`, []string{
			"react-dom@17.0.0 should have the peerDependencies react",
		}},
		{`/"@monorepo\/legacy\/react":/d`, []string{
			`react-dom@17.0.0 wants the peer react@17.0.0, and at the key "@monorepo/legacy/react-dom" finds react@18.0.0`,
		}},
		{`s/^  "packages"/"patchedDependencies":{"send@1.0.0":"p"},&/`, []string{
			"send@1.0.0 should have the patch nothing, and has p",
		}},
	}
	for _, drift := range drifts {
		p.OK("sed '" + drift.edit + "' ../ours > bun.lock")
		p.Exits(1, "buncheck < ../stream", drift.wants...)
		p.Exits(1, "yarn2bun --check --json | jq -c '[.type, .agree]'", `["difference",null]`, `["result",false]`)
	}
}
