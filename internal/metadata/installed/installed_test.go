package installed

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"crypto/sha512"
	"encoding/hex"
	"os"
	"path/filepath"
	"testing"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

const (
	ours       = `{"name": "leaf", "version": "1.0.0", "os": ["linux"]}`
	namesake   = `{"name": "leaf", "version": "1.0.0", "bin": {"stranger": "index.js"}}`
	ourAddress = "https://example.com/leaf/-/leaf-1.0.0.tgz"
	elsewhere  = "https://example.org/leaf/-/leaf-1.0.0.tgz"
)

func tarball(manifest string) string {
	var data bytes.Buffer
	w := tar.NewWriter(&data)
	_ = w.WriteHeader(&tar.Header{Name: "package/package.json", Size: int64(len(manifest))})
	_, _ = w.Write([]byte(manifest))
	_ = w.Close()
	return data.String()
}

func zipped(manifest string) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	file, _ := w.Create("node_modules/leaf/package.json")
	_, _ = file.Write([]byte(manifest))
	_ = w.Close()
	return data.String()
}

func digest(data string) []byte {
	sum := sha512.Sum512([]byte(data))
	return sum[:]
}

type files map[string]string

// isFound writes the files, and reports whether the store of the project in "app" has the entry's package.
func isFound(t *testing.T, dialect model.Dialect, e graph.Entry, content files) bool {
	t.Helper()
	dir := t.TempDir()
	for name, text := range content {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	folders := config.Folders{Dialect: dialect, Caches: []string{filepath.Join(dir, "cache")}, Mirror: filepath.Join(dir, "mirror")}
	m := New(folders, []string{filepath.Join(dir, "app")}).Find(&e)
	if m != nil && len(m.OS) == 0 {
		t.Errorf("found the namesake")
	}
	return m != nil
}

func TestV1TakesOnlyTheLockedPackage(t *testing.T) {
	const cached = "cache/v6/npm-leaf-1.0.0-integrity/node_modules/leaf/"
	hash := integrity.Format("sha512", digest(tarball(ours)))
	inCache := func(manifest, address string) files {
		note := `{"remote": {"reference": "` + address + `"}}`
		return files{
			cached + "package.json": manifest, cached + ".yarn-tarball.tgz": tarball(manifest), cached + ".yarn-metadata.json": note,
		}
	}
	inModules := func(manifest, entries string) files {
		note := `{"lockfileEntries": {` + entries + `}}`
		return files{"app/node_modules/leaf/package.json": manifest, "app/node_modules/.yarn-integrity": note}
	}
	for name, test := range map[string]struct {
		hash  string
		files files
		want  bool
	}{
		"cache, by hash":          {hash, inCache(ours, elsewhere), true},
		"cache, by address":       {"", inCache(ours, ourAddress), true},
		"cache, another hash":     {hash, inCache(namesake, ourAddress), false},
		"cache, another address":  {"", inCache(namesake, elsewhere), false},
		"mirror, by hash":         {hash, files{"mirror/leaf-1.0.0.tgz": tarball(ours)}, true},
		"mirror, another hash":    {hash, files{"mirror/leaf-1.0.0.tgz": tarball(namesake)}, false},
		"shared mirror, no hash":  {"", files{"mirror/leaf-1.0.0.tgz": tarball(namesake)}, false},
		"modules, from the entry": {hash, inModules(ours, `"leaf@1": "`+ourAddress+`"`), true},
		"modules, from elsewhere": {hash, inModules(namesake, `"leaf@1": "`+elsewhere+`"`), false},
		"modules, beside a fork":  {hash, inModules(namesake, `"leaf@1": "`+ourAddress+`", "leaf@a/b": "git://example.com/b#1"`), false},
		"modules, not by Yarn":    {hash, files{"app/node_modules/leaf/package.json": namesake}, false},
	} {
		t.Run(name, func(t *testing.T) {
			e := graph.Entry{Kind: model.KindRegistry, Name: "leaf", Version: "1.0.0", Resolved: ourAddress, Integrity: test.hash}
			if got := isFound(t, model.V1, e, test.files); got != test.want {
				t.Errorf("found: %v, want %v", got, test.want)
			}
		})
	}
}

func TestBerryTakesOnlyTheLockedPackage(t *testing.T) {
	const inV1Cache = "cache/v6/npm-leaf-1.0.0-a/node_modules/leaf/.yarn-tarball.tgz"
	checksum := hex.EncodeToString(digest(zipped(ours)))
	stem := "cache/leaf-npm-1.0.0-" + locatorHash("leaf", "npm:1.0.0")
	inModules := func(manifest, locator string) files {
		state := "\"" + locator + "\":\n  locations:\n    - \"node_modules/leaf\"\n"
		return files{"app/node_modules/leaf/package.json": manifest, "app/node_modules/.yarn-state.yml": state}
	}
	for name, test := range map[string]struct {
		checksum string
		files    files
		want     bool
	}{
		"project's cache":          {checksum, files{stem + "-" + checksum[:10] + ".zip": zipped(ours)}, true},
		"global cache":             {checksum, files{stem + "-10c0.zip": zipped(ours)}, true},
		"another checksum":         {checksum, files{stem + "-10c0.zip": zipped(namesake)}, false},
		"no checksum":              {"", files{stem + "-10c0.zip": zipped(ours)}, true},
		"no checksum, a command":   {"", files{stem + "-10c0.zip": zipped(namesake)}, false},
		"cache of v1":              {checksum, files{inV1Cache: tarball(namesake)}, false},
		"modules":                  {checksum, inModules(ours, "leaf@virtual:abc#npm:1.0.0"), true},
		"modules, another locator": {checksum, inModules(namesake, "leaf@https://example.com/leaf.tgz"), false},
	} {
		t.Run(name, func(t *testing.T) {
			test.files["app/yarn.lock"] = "\"leaf@npm:1, leaf@npm:^1\":\n  resolution: \"leaf@npm:1.0.0\"\n"
			if test.checksum != "" {
				test.files["app/yarn.lock"] += "  checksum: 10c0/" + test.checksum + "\n"
			}
			e := graph.Entry{Kind: model.KindRegistry, Name: "leaf", Version: "1.0.0", Patterns: []string{"leaf@npm:^1"}}
			if got := isFound(t, model.Berry, e, test.files); got != test.want {
				t.Errorf("found: %v, want %v", got, test.want)
			}
		})
	}
}

func TestNamesInCaches(t *testing.T) {
	for name, want := range map[string]string{"JSONStream": "tream", "@s/a.b": "@s-a-b", "Base64": "ase64"} {
		if got := slug(name); got != want {
			t.Errorf("the slug of %s is %s, want %s", name, got, want)
		}
	}
	if got := locatorHash("ms", "npm:2.1.2"); got != "ec0c1512ff" { // as in ms-npm-2.1.2-ec0c1512ff-10c0.zip
		t.Errorf("the hash of the locator is %s", got)
	}
}

func FuzzBerryFiles(f *testing.F) {
	f.Add("? \"a@npm:1, a@npm:2\"\n:\n  resolution: \"a@npm:1\"\n  checksum: 8/ab\n\"b@virtual:1#npm:1\":\n  locations:\n    - \"x\"\n")
	f.Fuzz(func(t *testing.T, text string) {
		for pattern, l := range parseLocked(text) {
			if l == nil {
				t.Errorf("%q has no locator", pattern)
			}
		}
		parseLocations(text)
	})
}
