package edit

import (
	"strings"
	"testing"

	"yarn2bun/pkg/model"
)

func TestRemoveJSON(t *testing.T) {
	tests := []struct{ name, before, path, after string }{
		{"first", "{\n  \"a\": 1,\n  \"b\": 2\n}\n", "a", "{\n  \"b\": 2\n}\n"},
		{"last", "{\n  \"a\": 1,\n  \"b\": 2\n}\n", "b", "{\n  \"a\": 1\n}\n"},
		{"only", "{\n  \"a\": {\n    \"b\": 2\n  }\n}", "a.b", "{\n  \"a\": {\n  }\n}"},
		{"CRLF", "{\r\n  \"a\": 1,\r\n  \"b\": [\r\n    2\r\n  ]\r\n}", "b", "{\r\n  \"a\": 1\r\n}"},
		{"first on one line", `{ "a": 1, "b": 2 }`, "a", `{ "b": 2 }`},
		{"last on one line", `{ "a": 1, "b": 2 }`, "b", `{ "a": 1 }`},
		{"repeated", `{"a":1,"b":2,"a":3}`, "a", `{"b":2}`},
		{"trailing comma", "{\n  \"a\": 1,\n  \"b\": 2,\n}", "b", "{\n  \"a\": 1,\n}"},
		{"comments stay", "{\n  \"a\": 1, // one\n  \"b\": 2 // two\n}", "b", "{\n  \"a\": 1 // one\n  // two\n}"},
		{"absent", `{"a":1}`, "b.c", `{"a":1}`},
		{"below a scalar", `{"a":1}`, "a.c", `{"a":1}`},
	}
	for _, test := range tests {
		got, err := Apply(test.before, &model.Edit{Path: strings.Split(test.path, "."), Remove: true})
		if err != nil || got != test.after {
			t.Errorf("%s: got %q, %v; want %q", test.name, got, err, test.after)
		}
	}
}

func TestMoveJSON(t *testing.T) {
	tests := []struct{ name, before, after string }{
		{"one value", `{"d":{"//":"why","x":"1"}}`, `{"d":{"x":"1"},"//d":"why"}`},
		{"several values", `{"d":{"//":"a","x":"1","//":["b","c"]}}`, `{"d":{"x":"1"},"//d":["a","b","c"]}`},
		{"a place that is taken", `{"//d":"old","d":{"//":"new"}}`, `{"//d":["old","new"],"d":{}}`},
		{"legacy bytes", "{\n\t\"d\": {\"//\": \"f\xfcr\"}\n}", "{\n\t\"d\": {},\n\t\"//d\": \"f\xfcr\"\n}"},
		{"nothing to move", `{"d":{}}`, `{"d":{}}`},
	}
	for _, test := range tests {
		got, err := Apply(test.before, &model.Edit{Path: []string{"d", "//"}, Remove: true, MoveTo: []string{"//d"}})
		if err != nil || got != test.after {
			t.Errorf("%s: got %q, %v; want %q", test.name, got, err, test.after)
		}
	}
}

func TestRemoveRepeatsJSON(t *testing.T) {
	for before, want := range map[string]string{
		`{"d":{"a":1,"b":2,"a":3,"a":4}}`: `{"d":{"b":2,"a":4}}`,
		`{"d":{"a":1}}`:                   `{"d":{"a":1}}`,
		`{"d":{}}`:                        `{"d":{}}`,
	} {
		if got, err := Apply(before, &model.Edit{Path: []string{"d", "a"}, Remove: true, KeepLast: true}); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", before, got, err, want)
		}
	}
}
