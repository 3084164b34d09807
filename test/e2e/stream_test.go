package e2e

import (
	"path/filepath"
	"testing"

	. "yarn2bun/internal/testbed"
)

func TestStreamWithoutEnd(t *testing.T) {
	p := small(start(t))
	p.OK("ylparse yarn.lock | hoist > ../whole; bunemit < ../whole > bun.lock")
	for _, cut := range []string{"sed '$d'", "head -c 300", "head -c 0"} {
		p.OK(cut + " < ../whole > ../cut")
		Equal(t, "stdout", p.Exits(1, "bunemit < ../cut", "stopped before the end record").Out, "")
		Equal(t, "stdout", p.Exits(2, "buncheck < ../cut").Out, "")
		p.Exits(1, "hoist < ../cut", `!{"type":"end"}`)
	}
}

func TestUnknownTypesAndFieldsPassThrough(t *testing.T) {
	p := small(start(t))
	const add = `ylparse yarn.lock | jq -c 'if .type == "entry" then .mine = [1, {"x": null}], {type: "note", text: "hi"} else . end' | wsscan | pkgmeta | hoist`
	p.OK(add, `"mine":[1,{"x":null}]`, `{"type":"note","text":"hi"}`)
	Equal(t, "bun.lock", p.OK(add+" | bunemit").Out, p.OK(headline).Out)
}

func TestEditedStreamIsChecked(t *testing.T) {
	p := small(start(t))
	for filter, want := range map[string]string{
		`select(.key != "a/b")`:                                        `a@1.0.0 needs b@1.0.0, but from the key "a" it finds b@2.0.0`,
		`select(.to != "a@1.0.0")`:                                     "no edge leads to a@1.0.0",
		`if .type == "entry" then .kind = "workspace" else . end`:      "does not fit its kind",
		`select(.key != "a")`:                                          `is below "a", which is not a key`,
		`if .key == "b" then ., . else . end`:                          "occurs twice",
		`if .key == "b" then .id = "c@1.0.0" else . end`:               "lacks an installable entry",
		`select(.type != "meta")`:                                      "a meta record",
		`if .type == "edge" then .from = "x" else . end`:               "which the stream does not have",
		`if .type == "edge" then .group = "x" else . end`:              "unknown group",
		`if .type == "entry" then .version = "9.0.0" else . end`:       "stdin:2: this entry record has the id",
		`if .type == "entry" then .patterns = 1 else . end`:            "wrong type",
		`if .type == "meta" then .integrity = "10c0/ab" else . end`:    "not one well-formed hash",
		`if .type == "begin" then .format = 2 else . end`:              "format 2",
		`if .type == "layout" then .bun = "9" else . end`:              "not a version of Bun",
		`if .type == "end" then ., {type: "key", key: "x"} else . end`: "follows the end record",
	} {
		Equal(t, "stdout", p.Exits(1, "ylparse yarn.lock | hoist | jq -c '"+filter+"' | bunemit", want).Out, "")
	}
}

func TestBunemitForAnotherBun(t *testing.T) {
	p := start(t)
	monorepo(p, Yarn1)
	want := p.OK("ylparse yarn.lock | hoist --bun 1.2.23 | bunemit", "!configVersion", "!libc", "!hasInstallScript", "!colors").Out
	Equal(t, "bun.lock", p.OK(headline+" --bun 1.2", "[placed-again]").Out, want)
}

// The fixtures are what format 1 was when released. They are never written again.
func TestFormat1StaysReadable(t *testing.T) {
	p := start(t)
	p.OK("cp -r " + filepath.Join(Checkout(), "testdata", "format1") + "/. .; rm .npmrc ../home/.npmrc")
	want := p.Read("expected.lock")
	Contains(t, want, "patchedDependencies")
	for _, line := range []string{
		"bunemit < stream.ndjson", "hoist --offline < stream.ndjson | bunemit", "ylparse yarn.lock | hoist --offline --cache-dir cache | bunemit",
	} {
		Equal(t, line, p.OK(line).Out, want)
	}
}
