package manifest

import (
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"yarn2bun/pkg/model"
)

const everyField = `{
	"name": "a", "version": "1.0.0", "description": "not kept",
	"dependencies": {"node-gyp": "^9", "b": "1", "//": "why", "c": 1},
	"peerDependencies": {"d": "1"}, "peerDependenciesMeta": {"d": {"optional": true}, "e": {"optional": false}},
	"bundleDependencies": true, "bin": {"a": "cli.js"}, "directories": {"bin": "hidden"},
	"os": "linux", "cpu": ["x64", 1], "libc": ["musl"], "scripts": {"install": "x", "prepack": "x"},
	"dist": {"tarball": "https://example.com/a.tgz", "shasum": "0000000000000000000000000000000000000000"}
}`

func TestBrief(t *testing.T) {
	const want = `{"name":"a","dependencies":{"node-gyp":"*"},"peerDependencies":{"d":"1"},` +
		`"peerDependenciesMeta":{"d":{"optional":true}},"bundleDependencies":["node-gyp","b"],"bin":{"a":"cli.js"},` +
		`"os":["linux"],"cpu":["x64"],"libc":["musl"],"hasInstallScript":true,"scripts":{"prepare":"true"},` +
		`"dist":{"tarball":"https://example.com/a.tgz","integrity":"sha1-AAAAAAAAAAAAAAAAAAAAAAAAAAA="}}`
	p, err := ParsePackage(everyField)
	if err != nil {
		t.Fatal(err)
	}
	same(t, "the brief form", p.Brief(), want)
	same(t, "comments", p.Comments, []model.Comment{{Field: "dependencies", Key: "//"}})
}

func TestBinHidesTheBinFolder(t *testing.T) {
	for bin, want := range map[string]string{`null`: "d", `""`: "d", `"cli.js"`: "", `{}`: "", `[]`: ""} {
		same(t, bin, parse(t, `{"bin": `+bin+`, "directories": {"bin": "d"}}`).BinDir, want)
	}
}

func TestParseDropsTheOldContent(t *testing.T) {
	var p Package
	for _, text := range []string{everyField, `{"name": "b"}`} {
		if err := p.Parse(text); err != nil {
			t.Fatal(err)
		}
	}
	same(t, "the package", p, Package{Name: "b"})
}

func TestParseAllocatesOnlyLists(t *testing.T) {
	var p Package
	const text = `{"name":"a","bin":"cli.js","dist":{"tarball":"https://example.com/a.tgz","integrity":"sha1-x"}}`
	same(t, "allocations", testing.AllocsPerRun(10, func() { _ = p.Parse(text) }), 0)
}

// The cache holds Brief, so reading that back must lose nothing more.
func FuzzManifest(f *testing.F) {
	f.Add(everyField)
	f.Add(`{"bundleDependencies": true, "directories": {"bin": "d"}, "overrides": {"a": {".": "1"}},
		"workspaces": {"packages": ["a"], "catalog": {"a": "1"}},} // c`)
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			return
		}
		project, projectErr := ParseProject(text)
		if projectErr == nil && project.Lines == nil {
			t.Error("a project without lines")
		}
		p, err := ParsePackage(text)
		if err != nil {
			return
		}
		back, err := ParsePackage(p.Brief())
		if err != nil || strings.Contains(p.Brief(), "\n") {
			t.Fatalf("%v\n%s", err, p.Brief())
		}
		if back.Brief() != p.Brief() || !reflect.DeepEqual(back.OS, p.OS) {
			t.Errorf("%s\n%s", p.Brief(), back.Brief())
		}
	})
}
