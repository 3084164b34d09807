package semver

import (
	"strings"
	"testing"
)

func TestContains(t *testing.T) {
	tests := []struct{ rng, inside, outside string }{
		{"^1.2.3", "1.2.3 1.9.0", "1.2.2 2.0.0 1.3.0-rc.1"},
		{"^0.0.3", "0.0.3", "0.0.4"},
		{"^0.x", "0.0.0 0.9.9", "1.0.0"},
		{"~1.2", "1.2.0 1.2.9", "1.3.0"},
		{"^1.2.3-rc.2", "1.2.3-rc.10 1.3.0", "1.2.3-rc.1 1.3.0-rc.1"},
		{"1.2 - 2", "1.2.0 2.9.9", "1.1.9 3.0.0"},
		{"> 1.2 <=3 || 5.0.0+build", "1.3.0 3.9.9 5.0.0", "1.2.9 4.0.0"},
		{"", "0.0.0 9.0.0", "1.0.0-rc.1"},
		{">*", "", "0.0.0 9.0.0"},
		{"latest", "", "1.0.0"},
	}
	for _, test := range tests {
		r := ParseRange(test.rng)
		for versions, want := range map[string]bool{test.inside: true, test.outside: false} {
			for _, version := range strings.Fields(versions) {
				if got := r.Contains(Parse(version)); got != want {
					t.Errorf("%q contains %s: got %v", test.rng, version, got)
				}
			}
		}
	}
}

func TestSpansCountsAPrereleaseAsItsRelease(t *testing.T) {
	if r := ParseRange("^1.0.0"); !r.Spans(Parse("1.3.0-rc.1")) || r.Spans(Parse("2.0.0-rc.1")) {
		t.Error("^1.0.0 spans the wrong prereleases")
	}
}

func TestIntersects(t *testing.T) {
	tests := []struct {
		a, b string
		want bool
	}{
		{"^1", ">=1.9.9", true},
		{"^1", "^2", false},
		{"*", "<1", true},
		{">1.0.0", "<1.0.1", false},
		{">1.0.0", "<=1.0.1", true},
		{"1 || 3", "2 || 3.1", true},
		{"*", "latest", false},
	}
	for _, test := range tests {
		if got := ParseRange(test.a).Intersects(ParseRange(test.b)); got != test.want {
			t.Errorf("%q intersects %q: got %v", test.a, test.b, got)
		}
	}
}

func TestLooseSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"1.2.3-rc.1+b":       "1.2.3-rc.1+b",
		" =v1.2.3 ":          "1.2.3", //nolint:gocritic // The blanks are what is tested.
		"3001.0001.0000-dev": "3001.1.0-dev",
		"1.2.3beta.01+01":    "1.2.3-beta.1+01",
		"12345678901.0.0":    "12345678901.0.0",
	} {
		if tidy, ok := Tidy(text); !ok || tidy != want || ParseLoose(text).String() != want {
			t.Errorf("%q: got %q, %v; want %q", text, tidy, ok, want)
		}
		if !ParseLooseRange("~" + strings.TrimSpace(text)).Contains(Parse(want)) {
			t.Errorf("~%s does not contain %s", text, want)
		}
	}
	for _, text := range []string{"", "1.2", "1.2.x", "1.2.3.4", "9007199254740992.0.0"} {
		if tidy, ok := Tidy(text); ok {
			t.Errorf("%q passes for %q", text, tidy)
		}
	}
}

func TestOrder(t *testing.T) {
	ascending := strings.Fields("0.9.9 1.0.0-2 1.0.0-10 1.0.0-alpha 1.0.0-alpha.1 1.0.0 1.0.10 1.1.0")
	for i, text := range ascending[1:] {
		lower, higher := Parse(ascending[i]), Parse(text)
		if !higher.GreaterThan(lower) || lower.Compare(higher) != -1 {
			t.Errorf("%s is not above %s", higher, lower)
		}
	}
}

func BenchmarkParseAndContains(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if !ParseRange("^16.8.0 || ^17 || ^18.0.0").Contains(Parse("18.2.0")) {
			b.Fatal("the version is outside the range")
		}
	}
}
