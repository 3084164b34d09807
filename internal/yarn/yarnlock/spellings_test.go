package yarnlock_test

import (
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/yarn/yarnlock"
	"yarn2bun/pkg/model"
)

// onlyEntry parses a lockfile that must have one entry and give no warning.
func onlyEntry(t *testing.T, text string) *graph.Entry {
	t.Helper()
	lock, err := yarnlock.Parse(text, "yarn.lock")
	if err != nil || len(lock.Entries) != 1 || len(lock.Warnings) > 0 {
		t.Fatalf("%s\ngives %+v, %v", text, lock, err)
	}
	return lock.Entries[0]
}

func TestGitAddresses(t *testing.T) {
	tests := []struct{ rng, address, want string }{
		{"https://github.com/o/r#main", "https://github.com/o/r", "github:o/r#" + commit},
		{"https://github.com/o/r/", "https://github.com/o/r/", "github:o/r#" + commit},
		{"git://github.com/o/r.git", "git://github.com/o/r.git", "github:o/r#" + commit},
		{"o/r", "github:o/r", "github:o/r#" + commit},
		{"https://gitlab.com/o/r", "https://gitlab.com/o/r", "git+https://gitlab.com/o/r#" + commit},
		{"https://bitbucket.org/o/r", "https://bitbucket.org/o/r", "git+https://bitbucket.org/o/r#" + commit},
		{"gist:abc", "https://gist.github.com/abc.git", "git+https://gist.github.com/abc.git#" + commit},
		{"git+https://example.com/r", "https://example.com/r", "git+https://example.com/r#" + commit},
		{"git@example.com:o/r.git", "git@example.com:o/r.git", "git+ssh://git@example.com:o/r.git#" + commit},
		{"https://example.com/o/r", "https://example.com/o/r", "https://example.com/o/r"},
		{"https://github.com/o/r/tarball/v1", "https://github.com/o/r/tarball/v1", "https://github.com/o/r/tarball/v1"},
	}
	for _, test := range tests {
		e := onlyEntry(t, v1(`"a@`+test.rng+`"`, test.address+"#"+commit))
		if e.RecordID() != "a@"+test.want {
			t.Errorf("%s has the id %s, want a@%s", test.rng, e.RecordID(), test.want)
		}
		if hasHash := e.Integrity != ""; hasHash != (e.Kind == model.KindTarball) {
			t.Errorf("%s is of kind %s and has the hash %q", test.rng, e.Kind, e.Integrity)
		}
	}
}

func versioned(version, inURL string) string {
	return "a@*:\n  version \"" + version + "\"\n  resolved \"https://example.com/a/-/a-" + inURL + ".tgz\"\n"
}

func TestLooseVersions(t *testing.T) {
	for text, want := range map[string]string{
		versioned("3001.1.0-dev", "3001.0001.0000-dev"): "3001.1.0-dev",
		versioned("01.02.03", "01.02.03"):               "1.2.3",
		versioned("1.0.0-beta", "1.0.0beta"):            "1.0.0-beta",
		versioned("1.0.0-rc.1", "1.0.0-rc.01"):          "1.0.0-rc.1",
		versioned("v1.0.0", "v1.0.0"):                   "1.0.0",
		versioned("1.0.0+build", "1.0.0"):               "1.0.0+build",
		berry("a@npm:v1.0.0"):                           "1.0.0",
	} {
		if e := onlyEntry(t, text); e.Version != want || e.RecordID() != "a@"+want {
			t.Errorf("%s\nhas the version %s and the id %s, want %s", text, e.Version, e.RecordID(), want)
		}
	}
}

func TestFaultsOfEntries(t *testing.T) {
	for text, want := range map[string]string{
		"a@*:\n  resolved \"https://example.com/a/-/a-1.0.0.tgz\"\n": "yarn.lock:1: the entry for a@* has no version",
		versioned("banana", "1.0.0"):                                 `yarn.lock:1: the entry for a@* has the invalid version "banana"`,
		versioned("1.2.3.4", "1.2.3.4"):                              `yarn.lock:1: the entry for a@* has the invalid version "1.2.3.4"`,
		berry("a@npm:"):                                              "yarn.lock:4: the entry for key@npm:1 has no version",
		berry("a@npm:1.0"):                                           `yarn.lock:4: the entry for key@npm:1 has the invalid version "1.0"`,
		"# f\xfcr\n" + v1("a@*", "https://example.com/\xe9.tgz"):     "yarn.lock:2: the entry for a@* is not UTF-8 text",
	} {
		if _, err := yarnlock.Parse(text, "yarn.lock"); err == nil || err.Error() != want {
			t.Errorf("%s\ngives %v, want %s", text, err, want)
		}
	}
}

func TestLegacyBytesInComments(t *testing.T) {
	for _, text := range []string{versioned("1.0.0", "1.0.0"), berry("a@npm:1.0.0")} {
		if e := onlyEntry(t, "# caf\xe9\n"+text); e.RecordID() != "a@1.0.0" {
			t.Errorf("got the id %s", e.RecordID())
		}
	}
}

func TestBlanksInBerryKeys(t *testing.T) {
	for key, want := range map[string][]string{
		"a@npm:1 ":                    {"a@npm:1 "},
		"a@npm:1, a@npm:>=1 ":         {"a@npm:1", "a@npm:>=1 "},
		"a@npm: 1,a@npm:>=1  <2":      {"a@npm: 1", "a@npm:>=1  <2"},
		"a@npm:1 , a@npm:^1":          {"a@npm:1 ", "a@npm:^1", "a@npm:1"},
		"a@npm:1, a@npm:1 , a@npm:^1": {"a@npm:1", "a@npm:1 ", "a@npm:^1"},
	} {
		e := onlyEntry(t, strings.Replace(berry("a@npm:1.0.0"), "key@npm:1", key, 1))
		if !slices.Equal(e.Patterns, want) {
			t.Errorf("%q has the patterns %q, want %q", key, e.Patterns, want)
		}
	}
}

func TestCommentAmongDependencies(t *testing.T) {
	e := onlyEntry(t, versioned("1.0.0", "1.0.0")+"  dependencies:\n    \"//\" \"why\"\n    b \"1\"\n")
	if want := (model.Pairs{{Name: "b", Value: "1"}}); !slices.Equal(e.Dependencies, want) {
		t.Errorf("got %v, want %v", e.Dependencies, want)
	}
}
