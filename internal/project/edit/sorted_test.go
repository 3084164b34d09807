package edit

import "testing"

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
		if got, err := setSortedJSON(c.text, []string{"d", "b"}, `"2"`); got != c.want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}
