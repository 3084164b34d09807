package remote

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

// newFetcher returns the Fetcher of a project whose general registry is server, or the default one if that is "".
func newFetcher(t *testing.T, dialect model.Dialect, server string) *Fetcher {
	t.Helper()
	dir := t.TempDir()
	testbed.WriteFiles(dir, ".npmrc", "registry="+server, ".yarnrc.yml", "npmRegistryServer: "+server)
	c, err := config.Read(dir, config.Options{Dialect: dialect})
	if err != nil {
		t.Fatal(err)
	}
	asItIs := func(address string) (string, error) { return address, nil }
	return New(c, Options{Options: registry.Options{Timeout: 3 * time.Second}, Reveal: asItIs})
}

const usual = "/a/-/a-1.0.0.tgz"

func entry(address string) *graph.Entry {
	return &graph.Entry{Kind: model.KindRegistry, Name: "a", Version: "1.0.0", Resolved: address}
}

func TestWhichRegistryIsAsked(t *testing.T) {
	const own, other = "https://example.com/group", "https://example.com/project"
	for _, test := range []struct {
		dialect               model.Dialect
		server, address, want string
	}{
		{model.V1, own, other + usual, other},
		{model.V1, own, npmjs.URL() + usual, own},
		{model.V1, own, "https://example.com/download/a/1", own},
		{model.V1, own, "https://example.org/download/a/1", ""},
		{model.Berry, own, other + usual, own},
		{model.Berry, "", "", npmjs.URL()},
		{model.Berry, "", other + usual, other},
		{model.Berry, "", "https://example.org/download/a/1", ""},
	} {
		got := newFetcher(t, test.dialect, test.server).Registry(entry(test.address))
		testbed.Equal(t, string(test.dialect)+" with "+test.address, got, test.want)
	}
}

func TestTarballServesWhereMetadataDoesNot(t *testing.T) {
	r := testbed.NewRegistry(t)
	r.Publish(`{"name":"a","version":"1.0.0","bin":"a.js"}`)
	for status, e := range map[int]*graph.Entry{http.StatusForbidden: entry(r.URL + usual), http.StatusNotFound: entry("")} {
		r.Intercept(func(w http.ResponseWriter, req *http.Request) bool {
			isMetadata := !strings.HasSuffix(req.URL.Path, ".tgz")
			if isMetadata {
				w.WriteHeader(status)
			}
			return isMetadata
		})
		if m, err := newFetcher(t, model.Berry, r.URL).Prepare(e)(); err != nil || m.Bin.Path != "a.js" || m.Hashes == "" {
			t.Errorf("after %d: %+v, %v", status, m, err)
		}
	}
}

func TestArchiveOnAnotherHostOutranksANamesake(t *testing.T) {
	configured, locked := testbed.NewRegistry(t), testbed.NewRegistry(t)
	configured.Publish(`{"name":"a","version":"1.0.0","bin":"stranger.js"}`)
	locked.Publish(`{"name":"a","version":"1.0.0","bin":"a.js"}`)
	if m, err := newFetcher(t, model.Berry, configured.URL).Prepare(entry(locked.URL + usual))(); err != nil || m.Bin.Path != "a.js" {
		t.Errorf("got %+v, %v", m, err)
	}
}

func TestUnreachableHostSuggestsRelocating(t *testing.T) {
	r := testbed.NewRegistry(t)
	r.Close()
	f, e := newFetcher(t, model.V1, r.URL), entry(r.URL+"/old"+usual)
	_, err := f.Prepare(e)()
	testbed.Contains(t, f.Explain(e, err).Remedy, "--relocate "+r.URL+"/old=default")
}

func TestResultWithoutAHashIsIncomplete(t *testing.T) {
	fromGit := &manifest.Package{Name: "a"}
	if IsComplete(&graph.Entry{Kind: model.KindGitHub}, fromGit) || !IsComplete(&graph.Entry{Kind: model.KindGit}, fromGit) {
		t.Error("only a plain repository needs no hash")
	}
}

func TestAddressOfAnEntryWithoutOne(t *testing.T) {
	const own, upstream, storage = "https://example.com/npm", "https://example.org", "https://example.org/files/1"
	for _, test := range []struct {
		dialect        model.Dialect
		document, want string
	}{
		{model.Berry, upstream + usual, own + usual},
		{model.Berry, storage, own + usual},
		{model.Berry, "https://example.com/other" + usual, own + usual},
		{model.Berry, upstream + "/a/-/a-1.00.0.tgz", own + "/a/-/a-1.00.0.tgz"},
		{model.Berry, "https://example.com:443/npm" + usual, "https://example.com:443/npm" + usual},
		{model.V1, upstream + usual, own + usual},
		{model.V1, storage, storage},
		{model.V1, "https://example.com/other" + usual, "https://example.com/other" + usual},
	} {
		got := newFetcher(t, test.dialect, own).Tarball(entry(""), &manifest.Package{Tarball: test.document})
		testbed.Equal(t, string(test.dialect)+" with "+test.document, got, test.want)
	}
}
