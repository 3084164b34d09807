package metadata_test

import (
	"net/http"
	"path"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/metadata"
	"yarn2bun/internal/metadata/cache"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/rulecase"
)

const (
	terseDocument = `{"name": "a", "version": "1.0.0"}`
	ownManifest   = `{"name": "a", "version": "1.0.0", "bin": "a.js", "os": ["linux"], "scripts": {"install": "make"}}`
)

// terseProject returns a project whose registry has no /NAME/VERSION, and lists a version without bin, os and scripts.
// Its tarball is served while *tarballStatus is 200.
func terseProject(t *testing.T, tarballStatus *int) (dir string, registry *testbed.Registry) {
	c := &rulecase.Case{Files: []txtar.File{
		{Name: "package.json", Data: []byte(`{"dependencies": {"a": "1.0.0"}}`)},
		{Name: "locked by berry", Data: []byte("a@1.0.0 = 1.0.0\n")},
	}}
	dir, registry = c.WriteWithRegistry(t)
	registry.PublishTarball(terseDocument, testbed.Tarball("package", "package.json", ownManifest))
	registry.Server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/a/1.0.0":
			w.WriteHeader(http.StatusNotFound)
		case path.Ext(r.URL.Path) == ".tgz" && *tarballStatus != http.StatusOK:
			w.WriteHeader(*tarballStatus)
		default:
			registry.ServeHTTP(w, r)
		}
	})
	return dir, registry
}

var ownFields = []string{`"bin":"a.js"`, `"os":["linux"]`, `"hasInstallScript":true`, "!warning"}

func TestListIsCompletedFromTheTarball(t *testing.T) {
	status := http.StatusForbidden
	dir, registry := terseProject(t, &status)
	options := metadata.Options{CacheDir: t.TempDir(), Timeout: time.Minute}
	testbed.Contains(t, describe(dir, registry, options), "warning unverified-metadata", "!a.js")

	status = http.StatusOK
	testbed.Contains(t, describe(dir, registry, options), ownFields...)
	testbed.Contains(t, describe(dir, registry, options), append(ownFields, "!GET")...)
}

func TestListIsCompletedFromYarnsCopy(t *testing.T) {
	status := http.StatusOK
	dir, registry := terseProject(t, &status)
	const state = "\"a@npm:1.0.0\":\n  locations:\n    - \"node_modules/a\"\n"
	const installed = `{"name": "a", "version": "1.0.0", "os": ["linux"]}`
	testbed.WriteFiles(dir, "node_modules/.yarn-state.yml", state, "node_modules/a/package.json", installed)
	options := metadata.Options{CacheDir: t.TempDir(), Timeout: time.Minute}
	testbed.Contains(t, describe(dir, registry, options), `"os":["linux"]`, "!GET /a/-/", "!warning")
	testbed.Contains(t, describe(dir, registry, options), `"os":["linux"]`, "!GET")

	// The copy has not got into the cache.
	testbed.WriteFiles(dir, "node_modules/.yarn-state.yml", "")
	testbed.Contains(t, describe(dir, registry, options), ownFields...)
}

func TestListThatAnEarlierReleaseCachedIsCompleted(t *testing.T) {
	status := http.StatusOK
	dir, registry := terseProject(t, &status)
	options := metadata.Options{CacheDir: t.TempDir(), Timeout: time.Minute, Offline: true}
	shelf := cache.Open(options.CacheDir, registry.URL)
	shelf.Put("a@1.0.0", `{"name":"a","cpu":["x64"],"dist":{"integrity":"`+testbed.Integrity(nil)+`"}}`)
	shelf.Flush()
	testbed.Contains(t, describe(dir, registry, options), `"cpu":["x64"]`, "!warning")

	options.Offline = false
	testbed.Contains(t, describe(dir, registry, options), ownFields...)
}

func TestOnlyA404WithoutATokenMeansPrivate(t *testing.T) {
	const commit = "0123456789012345678901234567890123456789"
	for status, want := range map[int][]string{
		http.StatusNotFound:  {`"private":true`, `!"tag"`, "!warning"},
		http.StatusFound:     {`"tag":"o-a-0123456"`, "!private"},
		http.StatusForbidden: {`"tag":"o-a-0123456"`, "!private"},
	} {
		c := &rulecase.Case{Files: []txtar.File{
			{Name: "package.json", Data: []byte(`{"dependencies": {"a": "o/a"}}`)},
			{Name: "locked by v1", Data: []byte("a@o/a = 1.0.0 https://codeload.github.com/o/a/tar.gz/" + commit + "\n")},
		}}
		dir, api := c.WriteWithRegistry(t)
		api.Serve("/repos/o/a/tarball/"+commit, testbed.Tarball("o-a-0123456", "package.json", terseDocument))
		api.Server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.Header.Get("Authorization") == "" {
				w.WriteHeader(status)
			} else {
				api.ServeHTTP(w, r)
			}
		})
		t.Setenv("GITHUB_API_URL", api.URL)
		t.Setenv("GITHUB_TOKEN", "made-up")
		testbed.Contains(t, describe(dir, api, metadata.Options{Timeout: time.Minute}), want...)
	}
}
