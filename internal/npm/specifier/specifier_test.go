package specifier

import (
	"path"
	"strings"
	"testing"
)

func TestParseTarballURL(t *testing.T) {
	for address, want := range map[string]Tarball{
		"https://example.com/a/-/a-1.0.0-rc-1.tgz":              {"https://example.com", "a", "1.0.0-rc-1"},
		"https://example.com/npm/x/@s/a/-/@s/a-1.0.0.tgz":       {"https://example.com/npm/x", "@s/a", "1.0.0"},
		"https://example.com/@s%2fa/-/a-1.0.0.tgz":              {"https://example.com", "@s/a", "1.0.0"},
		"https://example.com/a/-/other-1.0.0.tgz":               {},
		"https://example.com/download/@s/a/1.0.0/0123456789abc": {},
	} {
		if got, ok := ParseTarballURL(address); ok != (want != Tarball{}) || ok && got != want {
			t.Errorf("%s: %v, %v", address, got, ok)
		}
	}
}

func FuzzSpecs(f *testing.F) {
	for _, seed := range []string{
		"@s/a@npm:@t/b@^1", "a/@s/b/**/c", "patch:a@npm%3A1#./a&builtin<x>::v=1", "file:../a",
		"git+ssh://git@example.com:a/b.git", "jsr:@s/a@1",
		"https://example.com/@s/a/-/a-1.0.0.tgz", "https://codeload.github.com/a/b/tar.gz/0123456", "1.2.3-rc.1+b",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if name, rng, hasRange := Split(text); hasRange && name+"@"+rng != text {
			t.Errorf("split into %q and %q", name, rng)
		}
		if joined := strings.Join(Levels(text), "/"); joined != text && joined+"/" != text {
			t.Errorf("the levels make %q", joined)
		}
		at := path.Join("node_modules", text)
		if ValidName(text) && (at != "node_modules/"+text || len(Levels(text)) != 1) {
			t.Errorf("the valid name leads to %q", at)
		}
		if ValidVersion(text) && strings.ContainsAny(text, `/\?#% "`) {
			t.Error("the valid version is not safe in a URL")
		}
		if tarball, ok := ParseTarballURL(text); ok && !strings.HasPrefix(text, tarball.Registry+"/") {
			t.Errorf("the registry is %q", tarball.Registry)
		}
		if _, _, isPatch := Patch(Unpatched("a", text)); isPatch {
			t.Error("a patch is left")
		}
		if _, commit, ok := HostedArchive(text); ok && !IsCommit(commit) {
			t.Errorf("the archive is of the commit %q", commit)
		}
		if strings.HasPrefix(CloneURL(GitURL(text)), "git+") && !strings.Contains(text, "git+") {
			t.Error("git would not take the address")
		}
	})
}

func TestSameRelease(t *testing.T) {
	tests := []struct {
		a, b string
		want bool
	}{
		{"1.0.0", "v1.0.0+build", true},
		{"3001.0001.0000-dev", "3001.1.0-dev", true},
		{"1.0.0beta", "=1.0.0-beta", true},
		{"1.0.0-rc.01", "1.0.0-rc.1", true},
		{"1.0.0-rc01", "1.0.0-rc1", false},
		{"1.0.0", "1.0.0-0", false},
		{"1.0.10", "1.0.1", false},
	}
	for _, test := range tests {
		if got := SameRelease(test.a, test.b); got != test.want {
			t.Errorf("SameRelease(%q, %q) = %v", test.a, test.b, got)
		}
	}
}
