package imports

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

func specifiers(found []reference) string {
	var names []string
	for _, ref := range found {
		names = append(names, ref.specifier)
	}
	return strings.Join(names, " ")
}

var codeCases = []struct{ code, want string }{
	{`import a from "a"; import {b} from 'b'; import * as c from"c"; import "d"`, "a b c d"},
	{"export * from 'a'\nexport {\n  b, // from 'no'\n} from /* c */ 'b'", "a b"},
	{"require('a'); require.resolve('b', {}); await import(`c`); import.meta.resolve('d')", "a b c d"},
	{`import a = require("a"); jest.mock("b", () => ({})); vi.importActual("c"); jest.fn("no")`, "a b c"},
	{"require('a/locale/' + name); import(`b/${name}`); require('c' + name); require(name)", "a/locale/ b/"},
	{"// require('no')\n/* import 'no' */ require('a')", "a"},
	{`x = "require('no')" + 'import "no" \' import "no"'; require('a')`, "a"},
	{"x = `import 'no' ${require('a') + `require('no') ${{b: require('b')}}`} \\` from 'no'`", "a b"},
	{`x = /require('no')['"/]/.test(y); z = a / require('a') / 2; return /import "no"/`, "a"},
	{`x = i++ / require('a') / y! / require('b')`, "a b"},
	{`x.require('no'); x?.import('no'); Array.from('no'); y = {from: 'no', ...require('a')}; myrequire('no')`, "a"},
	{`x = <p title="it's" {...require('a')}>don't import b from "no" <B x={<></>} /> {require('b')}</p>; require('c')`, "a b c"},
	{"x = <p>a ` or /* in the text</p>; require('a')", "a"},
	{`f = <T,>(x: T) => require('a'); g = <T extends U>(x) => require('b'); h = i < j && require('c')`, "a b c"},
	{"#!/usr/bin/env node /*\nrequire('a')", "a"},
	{"x = 'not closed\nrequire('a')", "a"},
	{`/// <reference types="a" />` + "\n" + `// <reference types="no" />` + "\n" + `declare module "no" {}`, "a"},
}

func TestScanCode(t *testing.T) {
	for _, c := range codeCases {
		if got := specifiers(scanCode(c.code, 0, true)); got != c.want {
			t.Errorf("%s\ngives %q, want %q", c.code, got, c.want)
		}
	}
}

func TestScanEmbedded(t *testing.T) {
	for _, c := range []struct {
		scan       func(string) []reference
		text, want string
	}{
		{scanMarkup, `<p>import x from "no"</p><!-- <script>import "no"</script> -->` +
			`<script generic="T extends A<B>">import "a"</script><style>@import "~b";</style>`, "a b"},
		{scanMarkup, "---\nimport a from 'a'\n---\n<p>require('no')</p>", "a"},
		{scanMDX, "import {\n a } from 'a'\n\nThen import it from 'no'.\n\n```js\n\nimport 'no'\n```\n\nexport * from 'b'", "a b"},
		{func(text string) []reference { return scanStyles(text, 0) },
			`a { b: url(http://example.com) } @use "a/b"; /* @import "~no"; */ @import "no"; @use "pkg:c";`, "a/b c"},
	} {
		if got := specifiers(c.scan(c.text)); got != c.want {
			t.Errorf("%s\ngives %q, want %q", c.text, got, c.want)
		}
	}
}

// find returns the needs of a project with these files, as "kind name in folder", and "dev" or "prod".
func find(t *testing.T, files map[string]string) (needs []string, todos []*model.Todo) {
	t.Helper()
	root := t.TempDir()
	for name, text := range files {
		file := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	project, err := usage.Load(root, model.V1, "", []*model.Workspace{{Path: "."}, {Path: "tools/m"}})
	if err != nil {
		t.Fatal(err)
	}
	found := usage.Scan(project, Finder{})
	for _, n := range found.Needs {
		needs = append(needs, fmt.Sprintf("%s %s in %s dev=%v", n.Kind, n.Name, n.Folder, n.Dev))
	}
	return needs, found.Todos
}

func TestFind(t *testing.T) {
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
				"tools/m/package.json": "{}", "tools/m/src/d.js": `import "d"`, "tools/m/test/e.js": `import "e"`,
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
		if got, _ := find(t, c.files); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestPlugAndPlayIsLeft(t *testing.T) {
	_, todos := find(t, map[string]string{"a.js": "\nrequire('./.pnp.cjs').setup()", ".pnp.cjs": "require('pnpapi')"})
	if len(todos) != 1 || todos[0].Source != (model.Source{File: "a.js", Line: 2}) {
		t.Errorf("got %+v, want one todo at a.js:2", todos)
	}
}

func FuzzScan(f *testing.F) {
	for _, c := range codeCases {
		f.Add(c.code)
	}
	f.Add(strings.Repeat("x = <a b={", 500) + "import")
	f.Add(strings.Repeat("`${", 500) + "import")
	f.Fuzz(func(t *testing.T, text string) {
		for _, ref := range slices.Concat(scanCode(text, 0, true), scanMarkup(text), scanMDX(text), scanStyles(text, 0)) {
			if ref.offset < 0 || ref.offset > len(text) {
				t.Errorf("%q is at %d, outside the text", ref.specifier, ref.offset)
			}
		}
	})
}
