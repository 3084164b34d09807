package settings

import (
	"maps"
	"slices"
	"testing"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

func TestPreinstallIsListedUnlessItOnlyChecks(t *testing.T) {
	for script, isListed := range map[string]bool{
		"npx -y only-allow@1 yarn":                        false,
		"echo hello >&2; node -v > /dev/null":             false,
		`node -e "if (!process.env.A) throw new Error()"`: false,
		"node ./check":                        false,
		"yarn run check && sh check.sh":       false,
		"git config core.hooksPath hooks":     false,
		"yarn preinstall":                     false,
		"echo $TOKEN >> .npmrc":               true,
		`node -e "fs.writeFileSync('a', '')"`: true,
		"node make.js":                        true,
		"node absent.js":                      true,
		"yarn login":                          true,
		"git submodule update":                true,
		"rm -rf node_modules":                 true,
		"echo $(make)":                        true,
		"echo '":                              true,
	} {
		files := map[string]string{
			"package.json": `{"scripts": {"check": "true", "login": "aws codeartifact login", "preinstall": ` + jsonio.Quote(script) + `}}`,
			"check.js":     `console.log(require("../package.json").engines)`,
			"check.sh":     "test -n \"$A\" || exit 1\n",
			"make.js":      `require("child_process")`,
		}
		found := &finding.Set{Permits: []*model.Permit{{Allowed: true}}}
		c := &carrier{Project: Project{Root: writeProject(t, files), Files: slices.Sorted(maps.Keys(files))}, found: found}
		if c.listPreinstall(); len(found.Todos) > 0 != isListed {
			t.Errorf("%s: got %d items", script, len(found.Todos))
		}
	}
}
