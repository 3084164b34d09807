package e2e

import (
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

func TestGit(t *testing.T) {
	t.Parallel()
	onlyV1 := []Yarn{Yarn1} // Berry has no shorthand for these hosts.
	addresses := []struct {
		name, address string
		// locked is in bun.lock. COMMIT stands for the hash, and SHORT for its first seven digits.
		locked string
		yarns  []Yarn
	}{
		{"https", "git+https://example.com/team/g.git#main", `g@git+https://example.com/team/g.git#COMMIT"`, dialects},
		{"plain url", "https://example.com/team/g.git", `g@git+https://example.com/team/g.git#COMMIT"`, dialects},
		{"ssh", "git+ssh://git@example.com/team/g.git#main", `g@git+ssh://git@example.com/team/g.git#COMMIT"`, dialects},
		{"scp", "git+ssh://git@example.com:team/g.git", "example.com", dialects},
		{"github", "team/g#main", `"team-g-SHORT", "sha512-`, dialects},
		{"github:", "github:team/g", `"g@github:team/g#SHORT"`, dialects},
		{"gitlab", "gitlab:team/g", "gitlab.com", onlyV1},
		{"bitbucket", "bitbucket:team/g", "bitbucket.org", onlyV1},
	}
	for _, c := range addresses {
		t.Run(c.name, func(t *testing.T) {
			each(t, c.yarns, func(p *Project, yarn Yarn) { testGitAddress(p, yarn, c.address, c.locked) })
		})
	}
}

func testGitAddress(p *Project, yarn Yarn, address, locked string) {
	forge := p.NewForge()
	commit := forge.Commit("team/g",
		"package.json", `{"name":"g","version":"1.0.0","bin":{"g":"index.js"},"dependencies":{"dep":"^1.0.0"}}`,
		"index.js", "#!/usr/bin/env node\nmodule.exports = 'g with ' + require('dep')\n",
		"package-lock.json", "{}", // Berry then packs it with npm, and does not download a Yarn.
	)
	installWithMember(p, yarn, Ranges{"g": address})
	forge.Commit("team/g", "index.js", "module.exports = 'a later commit'")

	locked = strings.NewReplacer("COMMIT", commit, "SHORT", commit[:7]).Replace(locked)
	p.OK(headline, locked, `"bin": { "g": "index.js" }`)
	migrateAll(p, func(Bun) { Equal(p.T, "g", p.Requires("packages/app", "g"), "g with dep@1.0.0") })
}
