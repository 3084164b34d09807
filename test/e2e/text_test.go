package e2e

import (
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// These tests put into a lockfile what would be code to JSON, a terminal, a shell, a file system, a URL or git.

func wantNoStrayFiles(p *Project) {
	p.T.Helper()
	Equal(p.T, "the stray files", p.OK("find .. -name stray").Out, "")
}

func TestRangeStaysText(t *testing.T) {
	p := small(start(t))
	const oddRange = `\"], \"x\": [\"\u001b[2J$(touch stray)`
	const escape = "\x1b"
	withoutEntry := strings.Replace(p.Read("yarn.lock"), `b "1.0.0"`, `b "`+oddRange+`"`, 1)

	p.Write("yarn.lock", strings.Replace(withoutEntry, `"b@1.0.0"`, `"b@`+oddRange+`"`, 1))
	p.OK("yarn2bun; yarn2bun --check; cat bun.lock", `{ "b": "\"], \"x\": [\"\u001B[2J$(touch stray)" }`, "!"+escape)

	p.Write("yarn.lock", withoutEntry)
	p.Exits(1, "yarn2bun", `\x1b[2J`, "!"+escape)
	wantNoStrayFiles(p)
}

func TestNameIsNoPath(t *testing.T) {
	p := small(start(t))
	clean := p.Read("yarn.lock")
	for _, name := range []string{"../../stray", "@s/../../stray", `a\\b`} {
		rename := strings.NewReplacer(`b "1.0.0"`, `"`+name+`" "1.0.0"`, `"b@1.0.0"`, `"`+name+`@1.0.0"`)
		p.Write("yarn.lock", rename.Replace(clean))
		p.Exits(1, "yarn2bun --force", "package name")
	}
	wantNoStrayFiles(p)
}

func TestNameIsEscapedInARequest(t *testing.T) {
	p := start(t)
	writeBerryProject(p, "a?b#c")
	p.Exits(1, "yarn2bun --force", "404")
	Contains(t, requestLog(p.Registry), "/a?b#c/1.0.0")
}

func TestAddressIsNoOptionOfGit(t *testing.T) {
	p := start(t)
	commit := strings.Repeat("a", 40)
	addresses := []string{
		"git+ext::touch stray#" + commit,
		"git+--upload-pack=touch stray#" + commit,
		"git+ssh://-oProxyCommand=touch stray/r#" + commit,
		"git+file:///absent#--output=stray",
	}
	p.Write("package.json", `{"dependencies":{"g":"team/g"}}`)
	for _, address := range addresses {
		p.Write("yarn.lock", "g@team/g:\n  version \"1.0.0\"\n  resolved \""+address+"\"\n")
		p.Exits(1, "yarn2bun --force")
	}
	wantNoStrayFiles(p)
}
