package release

import (
	"testing"

	"yarn2bun/internal/npm/npmjs"
)

// Each row was observed with a bun.lock that has the URL, under Bun 1.2.23, 1.3.14 and 1.5.0.
func TestTakesForRepository(t *testing.T) {
	tests := []struct {
		address       string
		in12, inLater bool
	}{
		{"https://example.com/o/r", false, false},
		{"https://github.com/o/r/tarball/main", false, false},
		{"https://github.com/o/r/archive/v1.tar.gz", false, false},
		{"https://github.com/o/r/raw/m/x.tgz?raw=true", true, false},
		{"https://github.com/o/r/tree/main", true, true},
		{"https://www.github.com/o/r", false, true},
		{"https://codeload.github.com/o/r/tar.gz/main", false, false},
		{"https://github.example.com/a/x.tgz", true, false},
		{"https://gitlab.example.com/a/x.tgz", true, false},
		{"https://gitlab.com/o/r/-/archive/v1/r-v1.tar.gz", true, false},
		{"https://gitlab.com/o/r/repository/archive.tar.gz?ref=v1", true, false},
		{"https://gitlab.com/o/r/raw/m/x.tgz", true, true},
		{"https://gitlab.com:443/o/r/raw/m/x.tgz", true, true},
		{"https://Gitlab.com/o/r/raw/m/x.tgz", false, true},
		{"https://bitbucket.org/o/r/get/v1.tar.gz", true, false},
		{"https://bitbucket.org/o/r/downloads/x.tgz", true, true},
		{"https://gist.github.com/o/abc/raw/x.tgz", false, false},
		{"https://gist.github.com/o/abc/archive/abc.tar.gz", false, true},
		{"https://git.sr.ht/~o/r/archive/v1.tar.gz", false, false},
		{"https://git.sr.ht/~o/r/refs/download/v1/x.tgz", false, true},
	}
	for _, test := range tests {
		for target, want := range map[Target]bool{V12: test.in12, V13: test.inLater, Current: test.inLater} {
			if got := target.TakesForRepository(test.address); got != want {
				t.Errorf("Bun %s takes %s for a repository: got %v, want %v", target, test.address, got, want)
			}
		}
	}
}

func TestGitAddress(t *testing.T) {
	const resolved = "git+git://example.com/r.git"
	for target, want := range map[Target]string{V12: "git://example.com/r.git", V13: "git://example.com/r.git", Current: resolved} {
		if got := target.GitAddress(resolved); got != want {
			t.Errorf("Bun %s: got %s, want %s", target, got, want)
		}
	}
}

func TestEntryURL(t *testing.T) {
	const file, own, concealed = "/a/-/a-1.0.0.tgz", "https://example.com/npm", "https://example.com/${T}"
	for _, test := range []struct {
		target                  Target
		address, registry, want string
	}{
		{Current, "", "", ""},
		{Current, "", own, own + file},
		{Current, npmjs.URL() + file, own, ""},
		{Current, npmjs.URL() + ":443" + file, "", ""},
		{Current, npmjs.URL() + "/a/-/a-1.00.0.tgz", "", npmjs.URL() + "/a/-/a-1.00.0.tgz"},
		{Current, "https://example.com/A Team" + file, "", "https://example.com/A%20Team" + file},
		{Current, "", "https://example.com/A Team", "https://example.com/A%20Team" + file},
		{Current, "", concealed, ""},
		{Current, concealed + file, concealed, ""},
		{Current, concealed + "/download/1", concealed, concealed + "/download/1"},
		{V12, concealed + file, concealed, concealed + file},
	} {
		if got := test.target.EntryURL("a", "1.0.0", test.address, test.registry); got != test.want {
			t.Errorf("%+v gives %q", test, got)
		}
	}
}
