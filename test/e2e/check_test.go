package e2e

import (
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

func TestBuncheckFindsDrift(t *testing.T) {
	p := start(t)
	monorepo(p, Yarn1)
	p.OK("ylparse yarn.lock | hoist > ../stream; bunemit < ../stream > ../ours; buncheck ../ours < ../stream", "agrees with yarn.lock")
	for edit, wants := range map[string][]string{
		`s/"scheduler@0.20.0"/"scheduler@0.20.9"/`: {
			"react-dom@17.0.0 wants scheduler@^0.20.0: Yarn has scheduler@0.20.0, bun.lock scheduler@0.20.9\n         via @monorepo/legacy > react-dom@17.0.0",
			"missing  scheduler@0.20.0", "added    scheduler@0.20.9", "1 version, 1 missing, 1 added",
		},
		`/"send\/ms"/d`: {"send@1.0.0 wants ms@^2.1.0: Yarn has ms@2.1.3, bun.lock ms@2.0.0"},
		`/"send": \[/s/"dependencies": {[^}]*}//`:                     {"Yarn has ms@2.1.3, bun.lock nothing"},
		`s/"send": "latest",/& "ms": "*",/`:                           {"@monorepo/app wants ms@*: Yarn has nothing, bun.lock ms@2.0.0"},
		`/"send": \[/s|sha512-[^"]*|` + wrongHash + `|`:               {"hash     send@1.0.0", wrongHash},
		`/"send": \[/s|sha512-[^"]*||`:                                {"hash     send@1.0.0", "and has nothing"},
		`s/, "bin": { "tool": "cli.js" }//`:                           {"tool@1.0.0 should have the bin tool (cli.js), and has nothing"},
		`s/"cpu": "s390x", "libc": "musl"/"cpu": "x64"/`:              {"the cpu s390x, and has x64", "the libc musl"},
		`s/, "peerDependencies": { "react": "17.0.0" }//`:             {"react-dom@17.0.0 should have the peerDependencies react"},
		`/"@monorepo\/legacy\/react":/d`:                              {`react-dom@17.0.0 wants the peer react@17.0.0, and at the key "@monorepo/legacy/react-dom" finds react@18.0.0`},
		`s/^  "packages"/"patchedDependencies":{"send@1.0.0":"p"},&/`: {"send@1.0.0 should have the patch nothing, and has p"},
	} {
		p.Exits(1, "sed '"+edit+"' ../ours > bun.lock; buncheck < ../stream", wants...)
		p.Exits(1, "yarn2bun --check --json | jq -c '[.type, .agree]'", `["difference",null]`, `["result",false]`)
	}
}

func TestBuncheckComparesMeaning(t *testing.T) {
	p := start(t)
	monorepo(p, Yarn1)
	p.OK(headline + " > bun.lock")
	swapped := strings.NewReplacer(`"ms": [`, `"debug/ms": [`, `"send/ms": [`, `"unreachable": ["x@1.0.0", "", {}, ""], "@monorepo/ui/ms": ["ms@2.0.0", "", {}, "sha1-AAAAAAAAAAAAAAAAAAAAAAAAAAA="], "ms": [`,
		"\n", " /* */ ").Replace(p.Read("bun.lock"))
	p.Write("bun.lock", swapped)
	p.OK("yarn2bun --check", "agrees")
}

func TestBuncheckOnBunsMigration(t *testing.T) {
	p := start(t)
	monorepo(p, Yarn1)
	p.Exits(1, "bun pm migrate; yarn2bun --check", "react-dom@18.0.0 should have the peerDependencies react, and has nothing")
}

func TestBuncheckCannotTell(t *testing.T) {
	p := small(start(t))
	p.Exits(2, "yarn2bun --check", "bun.lock: no such file")
	p.Exits(2, "yarn2bun --check --fix", "writes nothing")
	for text, want := range map[string]string{
		"{\n\"packages\": {\n<<<<<<< HEAD": "bun.lock:3: not a valid bun.lock", `{"lockfileVersion": 9}`: "newer", "{}": "no root workspace",
		`{"workspaces": {"": {}}, "packages": {"a/b": ["b@1.0.0"]}}`: "not a key",
	} {
		p.Write("bun.lock", text)
		p.Exits(2, "ylparse yarn.lock | hoist | buncheck bun.lock", want)
	}
	p.Exits(2, "echo '{' > package.json; yarn2bun --check", "package.json")
}
