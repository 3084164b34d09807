package edit

import (
	"testing"

	"yarn2bun/pkg/model"
)

func TestSetSortedJSON(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{`{"d": {"a": "1", "c": "1"}}`, `{"d": {"a": "1", "b": "2", "c": "1"}}`},
		{`{"d":{"c":"1"}}`, `{"d":{"b":"2","c":"1"}}`},
		{`{"d": {"a": "1"}}`, `{"d": {"a": "1", "b": "2"}}`},
		{`{"d": {"c": "1", "b": "1"}}`, `{"d": {"c": "1", "b": "2"}}`},
		{
			"{\"d\": {\r\n\t\"a\": \"1\", // of a\r\n\t// of c\r\n\t\"c\": \"1\"\r\n}}",
			"{\"d\": {\r\n\t\"a\": \"1\", // of a\r\n\t\"b\": \"2\",\r\n\t// of c\r\n\t\"c\": \"1\"\r\n}}",
		},
	} {
		if got, err := Apply(c.text, &model.Edit{Path: []string{"d", "b"}, Value: `"2"`, Sorted: true}); got != c.want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}

func TestNewFieldsSitWhereASorterPutsThem(t *testing.T) {
	text := `{"name": "a", "scripts": {}, "devDependencies": {}, "engines": {}, "lavamoat": {}, "zz": 1}`
	for _, key := range []string{"trustedDependencies", "dependencies", "patchedDependencies", "overrides"} {
		text, _ = Apply(text, &model.Edit{File: "package.json", Path: []string{key}, Value: "0"})
	}
	const want = `{"name": "a", "scripts": {}, "overrides": 0, "dependencies": 0, "devDependencies": {}, "engines": {}, "lavamoat": {}, ` +
		`"patchedDependencies": 0, "trustedDependencies": 0, "zz": 1}`
	if text != want {
		t.Errorf("got %s", text)
	}
}
