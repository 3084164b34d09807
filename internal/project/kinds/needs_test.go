package kinds

import (
	"fmt"
	"slices"
	"testing"

	"yarn2bun/pkg/model"
)

// needsOf returns the needs of a project with these files.
func needsOf(t *testing.T, files map[string]string) (needs []string) {
	for _, n := range caseOf(files).move(t).found.Needs {
		if n.Kind != model.NeedCommand {
			needs = append(needs, fmt.Sprintf("%s %s in %s dev=%v", n.Kind, n.Name, n.Folder, n.Dev))
		}
	}
	return needs
}

func TestNeeds(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  []string
	}{
		"only packages count": {
			map[string]string{"a.js": `import "./a"; import "/b"; import "#c"; import "~/d"; import "@/e"; import "node:fs"
				import "util"; import "https://example.com/f"; import "buffer/"; import "@s/g/h?raw"`},
			[]string{"import buffer in . dev=false", "import @s/g in . dev=false"},
		},
		"tests and settings are for development": {
			map[string]string{
				"a.test.js": `import "a"`, "b.config.js": `import "b"`, "scripts/c.js": `import "c"`,
				"package.json": `{"workspaces": ["tools/m"]}`, "tools/m/package.json": `{"name": "m", "version": "1.0.0"}`,
				"tools/m/src/d.js": `import "d"`, "tools/m/test/e.js": `import "e"`,
			},
			[]string{
				"import a in . dev=true", "import b in . dev=true", "import c in . dev=true",
				"import d in tools/m dev=false", "import e in tools/m dev=true",
			},
		},
		"TypeScript also needs types": {
			map[string]string{"a.ts": "import type {A} from 'a'\nimport type from 'b'\nimport 'fs'"},
			[]string{
				"import a in . dev=true", "types a in . dev=true", "import b in . dev=false", "types b in . dev=true",
				"types @types/node in . dev=true",
			},
		},
		"a tsconfig with types loads no others": {
			map[string]string{
				"base.json":     `{"compilerOptions": {"types": []}}`,
				"tsconfig.json": `{"extends": ["./base", "@t/strict/a.json"], /* c */ "compilerOptions": {"importHelpers": true}}`,
			},
			[]string{"import @t/strict in . dev=true", "import tslib in . dev=true"},
		},
		"the entries of types": {
			map[string]string{"tsconfig.json": `{"compilerOptions": {"types": ["@s/a", "vite/client"]}}`},
			[]string{"types @types/s__a in . dev=true", "types @types/vite in . dev=true", "import vite in . dev=true"},
		},
		"short names of plugins": {
			map[string]string{
				".babelrc":       `{"presets": [["@babel/env", {}]], "plugins": ["macros", "./own"]}`,
				".eslintrc.json": `{"extends": ["eslint:recommended", "plugin:@s/all", "airbnb/base"], "parser": "p"}`,
			},
			[]string{
				"import @babel/preset-env in . dev=true", "import babel-plugin-macros in . dev=true",
				"import @s/eslint-plugin in . dev=true", "import eslint-config-airbnb in . dev=true", "import p in . dev=true",
			},
		},
	} {
		if got := needsOf(t, c.files); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
