package javascript

import (
	"slices"
	"strings"
	"testing"
)

func specifiers(found []Reference) string {
	var names []string
	for _, ref := range found {
		names = append(names, ref.Specifier)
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
		if got := specifiers(ImportsOfCode(c.code, true)); got != c.want {
			t.Errorf("%s\ngives %q, want %q", c.code, got, c.want)
		}
	}
}

func TestScanEmbedded(t *testing.T) {
	for _, c := range []struct {
		scan       func(string) []Reference
		text, want string
	}{
		{ImportsOfMarkup, `<p>import x from "no"</p><!-- <script>import "no"</script> -->` +
			`<script generic="T extends A<B>">import "a"</script><style>@import "~b";</style>`, "a b"},
		{ImportsOfMarkup, "---\nimport a from 'a'\n---\n<p>require('no')</p>", "a"},
		{ImportsOfMDX, "import {\n a } from 'a'\n\nThen import it from 'no'.\n\n```js\n\nimport 'no'\n```\n\nexport * from 'b'", "a b"},
		{ImportsOfStyles,
			`a { b: url(http://example.com) } @use "a/b"; /* @import "~no"; */ @import "no"; @use "pkg:c";`, "a/b c"},
	} {
		if got := specifiers(c.scan(c.text)); got != c.want {
			t.Errorf("%s\ngives %q, want %q", c.text, got, c.want)
		}
	}
}

func FuzzScan(f *testing.F) {
	for _, c := range codeCases {
		f.Add(c.code)
	}
	f.Add(strings.Repeat("x = <a b={", 500) + "import")
	f.Add(strings.Repeat("`${", 500) + "import")
	f.Fuzz(func(t *testing.T, text string) {
		for _, ref := range slices.Concat(ImportsOfCode(text, true), ImportsOfMarkup(text), ImportsOfMDX(text), ImportsOfStyles(text)) {
			if ref.Offset < 0 || ref.Offset > len(text) {
				t.Errorf("%q is at %d, outside the text", ref.Specifier, ref.Offset)
			}
		}
		pieces := Pieces(text, true)
		for _, piece := range pieces {
			if Callee(text, pieces, piece.Start); piece.Start > piece.End || piece.End > len(text) {
				t.Errorf("%+v is outside the text", piece)
			} else if piece.Kind == String {
				Literal(text, piece.Start, piece.End)
			}
		}
	})
}

func TestPiecesAndWhatTheyAreFor(t *testing.T) {
	const code = "// a\nconsole.log(f('('), `b ${c(\"d\")}`); x = { command: 'e \\'f\\'' }; y = /g/; z = <p>h</p>"
	pieces := Pieces(code, true)
	var got []string
	for _, piece := range pieces {
		callee, _ := Callee(code, pieces, piece.Start)
		text := strings.TrimSpace(code[piece.Start:piece.End])
		if s, ok := Literal(code, piece.Start, piece.End); ok && piece.Kind == String {
			text = s.Value
		}
		got = append(got, text+"|"+callee+Label(code, piece.Start))
	}
	want := []string{"// a|", "(|f", "b ${v_cd}|console.log", "d|c", "e 'f'|command", "/g/|y", "h|"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
