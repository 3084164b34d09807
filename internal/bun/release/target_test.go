package release

import "testing"

func TestParseTarget(t *testing.T) {
	for version, want := range map[string]Target{
		"1.2": V12, "1.2.23": V12, "v1.3.14": V13, "1.4": Current, "1.5.0-canary.1": Current, "1.10": Current,
		"1.1.38": "", "1": "", "2.0": "", "latest": "", "": "",
	} {
		if got, err := ParseTarget(version); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v; want %q", version, got, err, want)
		}
	}
}

func TestDotted(t *testing.T) {
	for path, want := range map[string]string{
		"a": "./a", ".yarn/a": "./.yarn/a", "..a": "./..a", "./a": "./a", "../a": "../a", ".": ".", "..": "..", "/a": "/a", "C:/a": "C:/a",
	} {
		if got := Dotted(path); got != want {
			t.Errorf("%q: got %q, want %q", path, got, want)
		}
	}
}

func TestTrustsByDefault(t *testing.T) {
	for _, target := range []Target{V12, V13, Current} {
		for name, want := range map[string]bool{"esbuild": true, "esbuil": false, "#": false} {
			if got := target.TrustsByDefault(name); got != want {
				t.Errorf("Bun %s, %q: got %t", target, name, got)
			}
		}
	}
}
