package yarnlock_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/yarnlock"
	"yarn2bun/pkg/model"
)

const commit = "0123456789012345678901234567890123456789"

func v1(key, resolved string) string {
	return key + ":\n  version \"1.0.0\"\n  resolved \"" + resolved + "\"\n"
}

func berry(resolution string, lines ...string) string {
	return "__metadata:\n  version: 8\n\n\"key@npm:1\":\n  version: 1.0.0\n  resolution: \"" + resolution + "\"\n" + strings.Join(lines, "\n")
}

// ids has a lockfile for each form of entry, with the id that it gets.
var ids = map[string]string{
	v1(`a@, a@latest`, "https://example.com/a/-/a-1.0.0.tgz"):                               "a@1.0.0",
	v1(`"x@npm:@s/a@^1", "@s/a@^1"`, "https://example.com/@s/a/-/a-1.0.0.tgz"):              "@s/a@1.0.0",
	v1(`a@^1, "a@npm:b@1"`, "https://example.com/odd"):                                      "b@1.0.0",
	v1(`"a@https://example.com/b/-/b-1.0.0.tgz"`, "https://example.com/b/-/b-1.0.0.tgz"):    "a@https://example.com/b/-/b-1.0.0.tgz",
	v1(`a@o/r`, "https://codeload.github.com/o/r/tar.gz/"+commit):                           "a@github:o/r#" + commit,
	v1(`"a@gitlab:o/r"`, "https://gitlab.com/o/r/repository/archive.tar.gz?ref="+commit):    "a@git+https://gitlab.com/o/r.git#" + commit,
	v1(`a@o/r`, "git+ssh://git@github.com/o/r.git#"+commit):                                 "a@git+ssh://git@github.com/o/r.git#" + commit,
	v1(`a@o/r`, "git+https://u:p@example.com/r.git#"+commit):                                "a@git+https://***@example.com/r.git#" + commit,
	v1(`a@o/r`, "git+https://example.com/r.git#main"):                                       "unpinned:a@o/r",
	v1(`"a@file:./t.tgz"`, "file:./t.tgz#"+commit):                                          "a@file:t.tgz",
	"\"a@link:./d\":\n  version \"0.0.0\"\n  uid \"\"\n":                                    "a@link:d",
	berry("a@npm:1.0.0::__archiveUrl=https%3A%2F%2Fexample.com%2Fa", "  checksum: 10c0/ab"): "a@1.0.0",
	berry("a@patch:a@npm%3A1.0.0#optional!builtin<compat/a>::version=1.0.0"):                "a@1.0.0",
	berry("a@portal:../d::locator=w%40workspace%3Ap%2Fw"):                                   "a@portal:p/d",
	berry("a@file:./d#./d::hash=1&locator=x%40npm%3A1.0.0"):                                 "unsupported:key@npm:1",
	berry("a@https://example.com/r.git#workspace=w&commit=" + commit):                       "unsupported:key@npm:1",
	berry("@s/a@jsr:1.0.0"): "@jsr/s__a@1.0.0",
}

func TestIDs(t *testing.T) {
	for text, want := range ids {
		lock, err := yarnlock.Parse(text, "yarn.lock")
		if err != nil || len(lock.Entries) != 1 || lock.Entries[0].RecordID() != want {
			t.Errorf("%s\nwant %s, got %v, %+v", text, want, err, lock)
		}
	}
}

func TestBerryFields(t *testing.T) {
	lock, err := yarnlock.Parse(berry("a@npm:1.0.0", "  dependencies:", "    b: 1", "    c: \"npm:^2\"",
		"  dependenciesMeta:", "    c:", "      optional: true",
		"  checksum: 10c0/ab", "  conditions: (os=darwin | !os=win32) & cpu=x64 & libc=musl"), "yarn.lock")
	if err != nil {
		t.Fatal(err)
	}
	e := lock.Entries[0]
	got := fmt.Sprint(e.Dependencies, e.OptionalDependencies, e.Fields.OS, e.Fields.CPU, e.Fields.Libc, e.Source, e.Integrity)
	testbed.Equal(t, "the entry", got, "[{b 1}] [{c npm:^2}] [darwin !win32] [x64] [musl] {yarn.lock 4}")
}

// Yarn's own writer quotes and escapes these as it sees fit.
func TestReadsWhatYarnWrites(t *testing.T) {
	odd := map[string]string{
		"a": "", "true": "latest", "1x": "1", "@s/b": ">= 1.1 < 2", "c": `"q" \ é`,
		"d": "1.0.0, 2 # no", "e.f-g": "v1.0.0", "h": "a:b",
	}
	text := testbed.Node[string](t, `odd => { const entry = {version: "1.0.0", dependencies: odd};
		const entries = Object.entries(odd).map(([name, range]) => [name + "@" + range, entry]);
		return require("@yarnpkg/lockfile").stringify(Object.fromEntries(entries)) }`, odd)
	lock, err := yarnlock.Parse(text, "yarn.lock")
	if err != nil || len(lock.Entries) != 1 || len(lock.Warnings) > 0 {
		t.Fatalf("%v, %+v\n%s", err, lock, text)
	}
	got := map[string]string{}
	for _, dep := range lock.Entries[0].Dependencies {
		got[dep.Name] = dep.Value
		testbed.Contains(t, "\n"+strings.Join(lock.Entries[0].Patterns, "\n")+"\n", "\n"+dep.Name+"@"+dep.Value+"\n")
	}
	if !maps.Equal(got, odd) {
		t.Errorf("got %v", got)
	}
}

func fuzz(f *testing.F, isBerry bool) {
	for text := range ids {
		if strings.Contains(text, "__metadata") == isBerry {
			f.Add(text + "\n  dependencies:\n    b \"1\"\n")
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		lock, err := yarnlock.Parse(text, "yarn.lock")
		if err != nil {
			if first := diag.List(err)[0]; first.File == "" || first.Remedy == "" {
				t.Errorf("no place or remedy: %v", err)
			}
			return
		}
		for _, e := range lock.Entries {
			if err := e.Check(); err != nil || e.Line == 0 {
				t.Errorf("%+v %v", e, err)
			}
		}
	})
}

func FuzzV1(f *testing.F)    { fuzz(f, false) }
func FuzzBerry(f *testing.F) { fuzz(f, true) }

func BenchmarkParse(b *testing.B) {
	for _, dialect := range []model.Dialect{model.V1, model.Berry} {
		files := testbed.Synthetic(dialect, 4000, 100)
		text := files[len(files)-1]
		b.Run(string(dialect), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := yarnlock.Parse(text, "yarn.lock"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
