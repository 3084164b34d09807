package manifest

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/pkg/model"
)

func parse(t *testing.T, text string) *Project {
	t.Helper()
	p, err := ParseProject(text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

func TestComments(t *testing.T) {
	p := parse(t, `{
		"dependencies": {"//": "why", "a": "1", "//": ["more"]},
		"peerDependencies": {"// note": null},
		"resolutions": {"//": "why", "a": "2"}
	}`)
	same(t, "dependencies", p.Dependencies, model.Pairs{{Name: "a", Value: "1"}})
	same(t, "resolutions", p.Resolutions, []model.Rule{{Selector: "a", Value: "2", Line: 4}})
	same(t, "repeats", p.Repeats, nil)
	same(t, "comments", p.Comments, []model.Comment{
		{Field: "dependencies", Key: "//", Line: 2},
		{Field: "peerDependencies", Key: "// note", Line: 3},
		{Field: "resolutions", Key: "//", Line: 4},
	})
}

func TestRepeats(t *testing.T) {
	p := parse(t, `{
		"dependencies": {"a": "1"}, "description": "", "description": "",
		"dependencies": {"b": "1"},
		"devDependencies": {"b": "1", "c": "1", "c": "2", "c": "3"}
	}`)
	same(t, "dependencies", p.Dependencies, model.Pairs{{Name: "b", Value: "1"}})
	same(t, "devDependencies", p.DevDependencies, model.Pairs{{Name: "b", Value: "1"}, {Name: "c", Value: "3"}})
	same(t, "repeats", p.Repeats, []model.Repeat{
		{Path: []string{"dependencies"}, Line: 3},
		{Path: []string{"devDependencies", "c"}, Line: 4},
	})
}

func TestScripts(t *testing.T) {
	type facts struct{ install, build, lifecycle bool }
	for scripts, want := range map[string]facts{
		`{"postinstall": "x"}`: {install: true, lifecycle: true},
		`{"prepare": "x"}`:     {build: true, lifecycle: true},
		`{"postprepare": "x"}`: {lifecycle: true},
		`{"prepack": "x"}`:     {build: true},
		`{"install": ""}`:      {},
		`{"test": "x"}`:        {},
	} {
		p := parse(t, `{"scripts": `+scripts+`}`)
		same(t, scripts, facts{p.HasInstallScript, p.HasBuildScript, p.HasLifecycleScript}, want)
	}
}

func TestLegacyBytes(t *testing.T) {
	for text, want := range map[string]string{
		"{\"description\": \"caf\xe9\"}":                   "",
		"{\"dependencies\": {\"//\": \"f\xfcr\"}}//\xe9\n": "",
		"{\"name\": \"caf\xe9\"}":                          `1: a value in "name" is not UTF-8 text`,
		"{\n\"dependencies\": {\n\"a\": \"file:\xe9\",}}":  `3: a value in "dependencies" is not UTF-8 text`,
		"{\"workspaces\": [\"f\xfcr/*\"]}":                 `1: a value in "workspaces" is not UTF-8 text`,
	} {
		path := filepath.Join(t.TempDir(), "package.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		got := ""
		if _, err := ReadProject(path, "package.json"); err != nil {
			got = strings.TrimPrefix(err.Error(), "package.json:")
		}
		same(t, text, got, want)
	}
}

func TestProjectFields(t *testing.T) {
	p := parse(t, `{
		"devDependencies": {"a": "1"}, // Bun allows this comment
		"peerDependencies": {"a": "*", "b": "*"},
		"optionalDependencies": [],
		"catalog": {"a": "outer"},
		"workspaces": {"packages": ["p/*"], "nohoist": ["a"], "catalogs": {"old": {"a": "inner"}}},
		"overrides": {"a": {".": "2", "b": "3"}, "c": 4},
		"trustedDependencies": [],
	}`)
	same(t, "lines", p.Lines, map[string]int{"a": 2, "b": 3})
	same(t, "globs", p.Globs, []string{"p/*"})
	same(t, "catalogs", p.Catalogs, []model.Catalog{{Name: "old", Ranges: model.Pairs{{Name: "a", Value: "inner"}}}})
	same(t, "overrides", p.Overrides, []model.Rule{
		{Selector: "a", Value: "2", Line: 7},
		{Parent: "a", Selector: "b", Value: "3", Line: 7},
	})
	same(t, "flags", []bool{p.LimitsHoisting, p.HasOverrides, p.HasTrusted}, []bool{true, true, true})
}

func TestProjectFaults(t *testing.T) {
	for text, want := range map[string]jsonio.SyntaxError{
		"{\n\"dependencies\": {\"a\": 1}}": {Line: 2, Reason: `the range of "a" is not a string`},
		`{"dependencies": ["a"]}`:          {Line: 1, Reason: `"dependencies" is not an object`},
		`{"workspaces": "p/*"}`:            {Line: 1, Reason: `"workspaces" is neither an array nor an object`},
		`[]`:                               {Line: 1, Reason: "expected {"},
	} {
		_, err := ParseProject(text)
		same(t, text, err, error(&want))
	}
}

func TestProjectNestedTooDeeply(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat(`{"a":`, depth) + "1" + strings.Repeat("}", depth) }
	if _, err := ParseProject(nested(limit.Nesting)); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := ParseProject(nested(200)); err == nil || !strings.Contains(err.Error(), "nested deeper") {
		t.Errorf("past the limit: %v", err)
	}
}
