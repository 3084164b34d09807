package e2e

import (
	"testing"

	. "yarn2bun/internal/testbed"
)

// TestScriptsKeepTheirMeaning runs scripts whose plain translation would do something else under Bun.
func TestScriptsKeepTheirMeaning(t *testing.T) {
	const printed = ` 2>&1 | grep -o '>>[a-z ].*'`
	type check struct{ script, line, want string }
	checks := map[Yarn][]check{
		Yarn1: {
			{"yarn install && NODE_ENV=production yarn install", ">&2; ls node_modules", "leaf\nm\nn\n"},
			{"yarn workspace m path", printed, ">> [\"path\"]\n"},
			{"say src/**/*.{js,ts} $npm_package_config_port", printed, ">> [\"src/**/*.{js,ts}\",\"3000\"]\n"},
			{"yarn with-env yarn say a", printed, ">> [\"a\"]\n"},
		},
		Yarn4: {
			{"yarn workspaces foreach -Apt --include 'w/*' run prepare", printed, ">> [\"prepare\"]\n>> [\"prepare\"]\n"},
			{"yarn install && say installed", printed, ">> [\"installed\"]\n"},
			{"yarn slow & say quick", ">&2; ls done", "done\n"},
			{"yarn install && yarn workspaces focus m --production", ">&2; ls node_modules", "leaf\nm\n"},
		},
	}
	each(t, []Yarn{Yarn1, Yarn4}, func(p *Project, yarn Yarn) {
		const say = "#!/usr/bin/env node\nconsole.log('>' + '>', JSON.stringify(process.argv.slice(2)));"
		p.Registry.Add("leaf@1.0.0")
		p.Registry.Publish(`{"name": "say", "version": "1.0.0", "bin": {"say": "say.js"}}`, "say.js", say)
		const tools = `"version": "1.0.0", "devDependencies": {"say": "1.0.0"}`
		scripts := `"prepare": "say hooks", "with-env": "env A=1", "slow": "sleep 1 && touch done"`
		for i, c := range checks[yarn] {
			scripts += `, "s` + string(rune('0'+i)) + `": "` + c.script + `"`
		}
		p.Write(
			"package.json", `{"private": true, "workspaces": ["w/*"], "config": {"port": 3000}, `+tools+`, "scripts": {`+scripts+`}}`,
			"w/m/package.json", `{"name": "m", `+tools+`, "dependencies": {"leaf": "1.0.0"},
				"scripts": {"prepare": "say prepare", "path": "node node_modules/.bin/say path"}}`,
			"w/n/package.json", `{"name": "n", `+tools+`, "scripts": {"prepare": "say prepare"}}`,
			"src/a/b.js", "",
		)
		p.Install(yarn)
		p.OK("yarn2bun --switch && " + Uninstall)
		for i, c := range checks[yarn] {
			Equal(p.T, c.script, p.OK("bun install >&2 && bun run s"+string(rune('0'+i))+" "+c.line).Out, c.want)
		}
	})
}
