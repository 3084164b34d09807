package addr

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]Address{
		"https://example.com":                  {"https", "", "example.com", ""},
		"HTTPS://u:p@ss@Example.com:443/A?b#c": {"https", "u:p@ss", "example.com", "/A?b#c"},
		"http://example.com:80/a":              {"http", "", "example.com", "/a"},
		"http://example.com:443/a":             {"http", "", "example.com:443", "/a"},
		"https://example.com:8443/@s/a":        {"https", "", "example.com:8443", "/@s/a"},
		"https://example.com#@example.org":     {"https", "", "example.com", "#@example.org"},
		"//example.com:443/a/":                 {"", "", "example.com", "/a/"},
		"git@example.com:o/r.git":              {"", "git", "example.com:o", "/r.git"},
		"example.com/a//b":                     {"", "", "example.com", "/a//b"},
		"":                                     {},
	} {
		if got := Parse(text); got != want {
			t.Errorf("%q gives %+v, not %+v", text, got, want)
		}
	}
}

func TestUnder(t *testing.T) {
	const none = "none"
	for _, test := range [][3]string{
		{"https://example.com/npm/a", "https://example.com/npm", "/a"},
		{"https://example.com/npm", "https://example.com/npm", ""},
		{"https://EXAMPLE.com:443/npm/a", "https://example.com/npm", "/a"},
		{"https://example.com:443/a", "https://example.com", "/a"},
		{"https://example.com/A Team/a b", "https://example.com:443/A%20Team", "/a b"},
		{"https://example.com/A%20Team/a", "https://example.com/A Team", "/a"},
		{"${REGISTRY}/a", "${REGISTRY}", "/a"},
		{"https://example.com/npmjs/a", "https://example.com/npm", none},
		{"https://example.com/NPM/a", "https://example.com/npm", none},
		{"https://example.com.example.org/a", "https://example.com", none},
		{"https://example.com:8443/a", "https://example.com", none},
		{"http://example.com/a", "https://example.com", none},
		{"https://user@example.com/a", "https://example.com", none},
		{"https://example.com", "https://example.com/npm", none},
		{"/a", "", none},
	} {
		rest, ok := Under(test[0], test[1])
		if !ok {
			rest = none
		}
		if rest != test[2] {
			t.Errorf("%q under %q gives %q, not %q", test[0], test[1], rest, test[2])
		}
	}
}

func TestEscape(t *testing.T) {
	for text, want := range map[string]string{
		"https://example.com/@s%2fa/-/a-1.0.0+b.tgz": "https://example.com/@s%2fa/-/a-1.0.0+b.tgz",
		"https://example.com/A Team/%20/é?a b":       "https://example.com/A%20Team/%20/%C3%A9?a%20b",
		"https://é.example.com/${TOKEN}/a":           "https://é.example.com/${TOKEN}/a",
	} {
		if got := Escape(text); got != want {
			t.Errorf("%q gives %q, not %q", text, got, want)
		}
	}
}

func TestIsLoopback(t *testing.T) {
	for text, want := range map[string]bool{
		"http://localhost:1": true, "http://127.0.0.1": true, "http://[::1]:1/a": true, "http://localhost@example.com": false,
	} {
		if Parse(text).IsLoopback() != want {
			t.Errorf("%q is not %v", text, want)
		}
	}
}
