package specifier

import "testing"

func TestIsGit(t *testing.T) {
	for address, want := range map[string]bool{
		"git://example.com/r":                      true,
		"git+https://example.com/r":                true,
		"ssh://git@example.com/r":                  true,
		"git@example.com:o/r.git":                  true,
		"https://example.com/r.git":                true,
		"https://github.com/o/r":                   true,
		"http://GitHub.com/o/r/":                   true,
		"https://me@gitlab.com:443/o/r":            true,
		"https://bitbucket.org/o/r":                true,
		"https://bitbucket.com/o/r":                true,
		"https://example.com/o/r":                  false,
		"https://www.github.com/o/r":               false,
		"https://github.com/o":                     false,
		"https://github.com/o/r/tarball/main":      false,
		"https://github.com/o/r/archive/v1.tar.gz": false,
		"https://github.com@example.com/o/r":       false,
		"file:r.git":                               false,
	} {
		if got := IsGit(address); got != want {
			t.Errorf("IsGit(%q) = %v, want %v", address, got, want)
		}
	}
}

func TestGitHubRepo(t *testing.T) {
	for address, want := range map[string]string{
		"https://github.com/o/r":           "o/r",
		"https://github.com/o/r/":          "o/r",
		"git+https://www.github.com/o/r":   "o/r",
		"git://GitHub.com/Own/r.js.git":    "Own/r.js",
		"git+ssh://git@github.com/o/r.git": "",
		"ssh://github.com/o/r.git":         "",
		"https://***@github.com/o/r.git":   "",
		"https://github.com/o/r/s":         "",
		"https://gitlab.com/o/r":           "",
	} {
		if got, ok := GitHubRepo(address); got != want || ok != (want != "") {
			t.Errorf("GitHubRepo(%q) = %q, %v; want %q", address, got, ok, want)
		}
	}
}

func TestCloneURL(t *testing.T) {
	for address, want := range map[string]string{
		"git@example.com:o/r.git":         "git@example.com:o/r.git",
		"ssh://git@example.com:2222/o/r":  "ssh://git@example.com:2222/o/r",
		"git+ssh://git@[::1]/o/r":         "ssh://git@[::1]/o/r",
		"git+ssh://git@example.com:o/r":   "git@example.com:o/r",
		"git://example.com/r":             "git://example.com/r",
		ExpandShorthand("gitlab:o/r.git"): "https://gitlab.com/o/r.git",
		ExpandShorthand("gist:abc"):       "https://gist.github.com/abc.git",
	} {
		if got := CloneURL(GitURL(address)); got != want {
			t.Errorf("%q is cloned from %q, want %q", address, got, want)
		}
	}
}
