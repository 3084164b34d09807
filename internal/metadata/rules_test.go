package metadata_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/metadata"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/rulecase"
)

// TestRules runs pkgmeta on each case, and shows its requests, its meta records and its warnings.
// A case's flags may be --offline, --allow-missing, --registry=PATH for a path at its own registry,
// and --warm for a cache that an earlier run has filled.
func TestRules(t *testing.T) {
	rulecase.Each(t, func(t *testing.T, c *rulecase.Case) []txtar.File {
		flags := strings.Fields(c.Take("flags"))
		dir, registry := c.WriteWithRegistry(t)
		options := metadata.Options{CacheDir: t.TempDir(), Timeout: time.Minute}
		if slices.Contains(flags, "--warm") {
			describe(dir, registry, options)
		}
		options.Offline, options.AllowMissing = slices.Contains(flags, "--offline"), slices.Contains(flags, "--allow-missing")
		for _, flag := range flags {
			if path, isRegistry := strings.CutPrefix(flag, "--registry="); isRegistry {
				options.Registry = registry.URL + path
			}
		}
		return []txtar.File{{Name: "want", Data: []byte(describe(dir, registry, options))}}
	})
}

// describe returns what pkgmeta does, without what differs from run to run.
func describe(dir string, registry *testbed.Registry, options metadata.Options) string {
	registry.Intercept(nil)
	stream, err := rulecase.Parse(dir)
	if err == nil {
		stream, err = rulecase.Describe(stream, options)
	}
	var lines []string
	for _, request := range registry.Requests() {
		lines = append(lines, "GET "+request.URL.Path)
	}
	slices.Sort(lines)
	for line := range strings.Lines(stream) {
		if fields, isMeta := strings.CutPrefix(strings.TrimSpace(line), `{"type":"meta",`); isMeta {
			lines = append(lines, "{"+fields)
		}
	}
	if err == nil {
		records, readErr := rulecase.Records(stream)
		lines, err = append(lines, rulecase.ShowWarnings(records)...), readErr
	}
	if err != nil {
		lines = append(lines, rulecase.ShowError(err)...)
	}
	host := strings.TrimPrefix(registry.URL, "http://")
	text := rulecase.Text(lines, registry.URL, "$REGISTRY", host, "$HOST", dir+string(filepath.Separator), "")
	return regexp.MustCompile(`sha512-[\w+/]{86}==`).ReplaceAllString(text, "sha512-HASH")
}

// A GitHub repository is read from its archive, whose top folder and hash Bun needs.
func TestGitHubArchive(t *testing.T) {
	const commit = "0123456789012345678901234567890123456789"
	const address = "https://codeload.github.com/old/a/tar.gz/" + commit
	c := &rulecase.Case{Files: []txtar.File{
		{Name: "package.json", Data: []byte(`{"dependencies": {"a": "old/a"}}`)},
		{Name: "locked by v1", Data: []byte("a@old/a = 1.0.0 " + address + "\n")},
	}}
	dir, registry := c.WriteWithRegistry(t)
	t.Setenv("GITHUB_API_URL", registry.URL)
	t.Setenv("GIT_ALLOW_PROTOCOL", "file") // git is tried after a 404
	options := metadata.Options{Timeout: time.Minute}
	testbed.Contains(t, describe(dir, registry, options), "error: yarn.lock:3: no metadata for a@github:old/a#", "answers 404")

	const manifest = `{"name": "real", "version": "1.0.0", "scripts": {"prepare": "build"}}`
	registry.Serve("/repos/old/a/tarball/"+commit, testbed.Tarball("renamed-a-0123456", "package.json", manifest))
	testbed.Contains(t, describe(dir, registry, options),
		`"name":"real"`, `"tag":"renamed-a-0123456"`, `"integrity":"sha512-HASH"`, "warning git-build", "!unverified-tag")
}
