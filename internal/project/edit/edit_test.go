package edit

import (
	"strings"
	"testing"

	"yarn2bun/pkg/model"
)

func TestSetJSON(t *testing.T) {
	for _, c := range []struct{ before, path, value, after string }{
		{"{\n    \"a\": 1\n}\n", "b.c", `["x"]`,
			"{\n    \"a\": 1,\n    \"b\": {\n        \"c\": [\n            \"x\"\n        ]\n    }\n}\n"},
		{"{\n  \"a\": 1, // why\n}", "b", "2", "{\n  \"a\": 1, // why\n  \"b\": 2,\n}"},
		{"{\n  \"a\": {}\n}", "a.b", "2", "{\n  \"a\": {\n    \"b\": 2\n  }\n}"},
		{"{\n  \"a\": { \"x\": 1 }\n}", "a.b", "2", "{\n  \"a\": { \"x\": 1, \"b\": 2 }\n}"},
		{"{\n  \"a\": [\"x\"] /* c */\n}", "a", `["x","y"]`, "{\n  \"a\": [\"x\", \"y\"] /* c */\n}"},
		{`{"a":1,"a":2}`, "a", "3", `{"a":1,"a":3}`},
		{`{"a":null}`, "a.b", "3", `{"a":{"b":3}}`},
		{"{}", "a", "1", "{\n  \"a\": 1\n}"},
	} {
		if got, err := Apply(c.before, &model.Edit{Path: strings.Split(c.path, "."), Value: c.value}); err != nil || got != c.after {
			t.Errorf("%s\ngives %v\n%s", c.before, err, got)
		}
	}
}

func TestSetTOML(t *testing.T) {
	for _, c := range []struct{ before, path, value, after string }{
		{"", "install.link", "false", "[install]\nlink = false\n"},
		{"a = 1", "install.link", "false", "a = 1\n\n[install]\nlink = false\n"},
		{"[install]\r\nlink = true # true\r\n", "install.link", "false", "[install]\r\nlink = false # true\r\n"},
		{"[install]", "install.link", "false", "[install]\nlink = false\n"},
		{"install.exact = true\n", "install.link", "false", "install.link = false\ninstall.exact = true\n"},
		{"[install]\n[install.scopes]\n\"@s\" = 'old' # c\n", "install.scopes.@s", `{"url":"u","token":"$T"}`,
			"[install]\n[install.scopes]\n\"@s\" = { url = \"u\", token = \"$T\" } # c\n"},
		{"[install]\n[install.scopes]\nt = 'x'\n", "install.scopes.@s", `"u"`,
			"[install]\n[install.scopes]\n\"@s\" = \"u\"\nt = 'x'\n"},
		{"# f\xfcr\n[install]\nlink = true\n", "install.link", "false", "# f\xfcr\n[install]\nlink = false\n"},
		{"install = { exact = true }\n", "install.link", "false", "install = { link = false, exact = true }\n"},
		{"[install]\nregistry = { url = 'u', token = 't' }\n", "install.registry", `"v"`, ""},
	} {
		got, err := Apply(c.before, &model.Edit{File: "bunfig.toml", Path: strings.Split(c.path, "."), Value: c.value})
		if got != c.after || (err != nil) != (c.after == "") {
			t.Errorf("%s\ngives %v\n%s", c.before, err, got)
		}
	}
}
