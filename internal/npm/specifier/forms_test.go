package specifier

import (
	"fmt"
	"testing"

	"yarn2bun/pkg/model"
)

// check compares what a function gives, as fmt.Sprint prints it, with a table.
func check[T any](t *testing.T, function func(string) T, table map[string]string) {
	t.Helper()
	for input, want := range table {
		if got := fmt.Sprint(function(input)); got != want {
			t.Errorf("%q: got %s, want %s", input, got, want)
		}
	}
}

// all gathers a function's results.
func all(results ...any) []any { return results }

func TestSplit(t *testing.T) {
	check(t, func(text string) []any { return all(Split(text)) }, map[string]string{
		"a@^1":          "[a ^1 true]",
		"@s/a@npm:b@^1": "[@s/a npm:b@^1 true]",
		"a@":            "[a  true]",
		"@s/a":          "[@s/a  false]",
	})
}

func TestValidName(t *testing.T) {
	check(t, ValidName, map[string]string{
		"a.b": "true", "@s/A": "true",
		"": "false", "..": "false", "a/b": "false", "@s/..": "false", "a\n": "false", "//": "false",
	})
}

func TestValidVersion(t *testing.T) {
	check(t, ValidVersion, map[string]string{
		"1.2.3": "true", "01.2.3beta": "true", "1.2.3-RC.x+b": "true",
		"1.2": "false", "v1.2.3": "false", "1.2.x": "false", "1a.2.3": "false", "1.2.3-a..b": "false", "1.2.3/": "false",
	})
}

func TestLevels(t *testing.T) {
	check(t, Levels, map[string]string{"a/@s/b/**/c": "[a @s/b ** c]", "@s": "[@s]", "": "[]"})
}

func TestProtocol(t *testing.T) {
	check(t, Protocol, map[string]string{
		"git+ssh://h": "git+ssh", "s3:a": "s3", "^1": "", "3d:a": "", "C:/a": "", "git@h:r": "",
	})
}

func TestPath(t *testing.T) {
	check(t, func(rng string) []any { return all(Path(rng)) }, map[string]string{
		`link:..\a`: "[link ../a true]",
		"./a":       "[file ./a true]",
		"..":        "[file .. true]",
		"/a":        "[file /a true]",
		"owner/a":   "[  false]",
		"":          "[  false]",
	})
	check(t, func(target string) string { return Join("p/w", target) }, map[string]string{
		"../a": "p/a", "/a/": "/a", "C:/a": "C:/a",
	})
}

func TestPlain(t *testing.T) {
	check(t, Plain, map[string]string{"npm:^1": "^1", "npm:latest": "latest", "npm:@s/a@^1": "npm:@s/a@^1"})
}

func TestPatch(t *testing.T) {
	check(t, func(rng string) []any { return all(Patch(rng)) }, map[string]string{
		"patch:a@npm%3A1#./x.patch&optional!~/y.patch::v=1": "[a@npm:1 [./x.patch ~/y.patch] true]",
		"patch:a@1#~builtin<compat/a>":                      "[a@1 [] true]",
		"^1":                                                "[ [] false]",
	})
	check(t, func(rng string) string { return Unpatched("a", rng) }, map[string]string{
		"patch:a@npm%3A^1#x.patch":              "^1",
		"patch:b@1#x.patch":                     "npm:b@1",
		"patch:a@patch%3Aa@1%23x.patch#y.patch": "1",
	})
}

func TestCatalog(t *testing.T) {
	catalogs := []model.Catalog{
		{Ranges: model.Pairs{{Name: "a", Value: "^2"}}},
		{Name: "old", Ranges: model.Pairs{{Name: "a", Value: "^1"}}},
	}
	check(t, func(rng string) []any { return all(Catalog(catalogs, "a", rng)) }, map[string]string{
		"catalog:":        "[^2 true]",
		"catalog:default": "[^2 true]",
		"catalog:old":     "[^1 true]",
		"catalog:other":   "[catalog:other false]",
		"^3":              "[^3 true]",
	})
}

func TestJSR(t *testing.T) {
	check(t, func(rng string) []any { return all(JSR("@s/a", rng)) }, map[string]string{
		"jsr:^1":     "[npm:@jsr/s__a@^1 true]",
		"jsr:@t/b@1": "[npm:@jsr/t__b@1 true]",
		"^1":         "[ false]",
	})
}
