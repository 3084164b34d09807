package testbed

import (
	"crypto/sha1"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
)

// Registry is an npm registry on loopback.
type Registry struct {
	// URL has no final slash.
	URL string
	// TarballPath returns the path, below URL, at which a version is published.
	TarballPath func(name, version string) string
	Server      *httptest.Server

	mu        sync.Mutex
	files     map[string][]byte   // by path
	versions  map[string][]string // by name, the latest last
	requests  []*http.Request
	intercept Interceptor
}

// An Interceptor sees each request first, and reports whether it has answered.
type Interceptor func(http.ResponseWriter, *http.Request) bool

// NewRegistry starts a registry that ends with the test.
func NewRegistry(t testing.TB) *Registry { return NewRegistryAt(t, "", (*httptest.Server).Start) }

// NewRegistryAt is NewRegistry under a path, with a choice of Start or StartTLS.
func NewRegistryAt(t testing.TB, prefix string, start func(*httptest.Server)) *Registry {
	r := StartRegistry(prefix, start)
	t.Cleanup(r.Close)
	return r
}

// StartRegistry is NewRegistryAt outside a test.
func StartRegistry(prefix string, start func(*httptest.Server)) *Registry {
	r := &Registry{TarballPath: UsualPath, files: map[string][]byte{}, versions: map[string][]string{}}
	r.Server = httptest.NewUnstartedServer(http.StripPrefix(prefix, r))
	r.Server.Config.ErrorLog = log.New(io.Discard, "", 0)
	start(r.Server)
	r.URL = r.Server.URL + prefix
	return r
}

// Close stops the registry, also in the middle of a reply.
func (r *Registry) Close() {
	r.Server.CloseClientConnections()
	r.Server.Close()
}

// UsualPath is where most registries keep a tarball.
func UsualPath(name, version string) string {
	return "/" + name + "/-/" + path.Base(name) + "-" + version + ".tgz"
}

// Publish adds a version with its package.json and further files, given as names and contents.
// Unless it has one, it gets an index.js that exports its id.
func (r *Registry) Publish(manifest string, files ...string) {
	index := fmt.Sprintf("module.exports = %q;\n", parseManifest([]byte(manifest)).ID())
	r.PublishTarball(manifest, Tarball("package", append([]string{"package.json", manifest, "index.js", index}, files...)...))
}

// PublishTarball is Publish for a package that is already packed.
func (r *Registry) PublishTarball(manifest string, tarball []byte) {
	m := parseManifest([]byte(manifest))
	at := r.TarballPath(m.Name, m.Version)
	r.Serve(at, tarball)
	// The manifest stays text, since it may have any field.
	fields := strings.TrimSuffix(strings.TrimSpace(manifest), "}")
	dist := fmt.Sprintf(`{"tarball":%q,"shasum":"%x","integrity":%q}`, r.URL+at, sha1.Sum(tarball), Integrity(tarball))
	r.list(m.Name, m.Version, []byte(fields+`,"dist":`+dist+"}"))
}

// list adds the document of a version, which becomes the latest unless it was there.
func (r *Registry) list(name, version string, document []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.files["/"+name+"/"+version] == nil {
		r.versions[name] = append(r.versions[name], version)
	}
	r.files["/"+name+"/"+version] = document
}

// Add publishes packages without dependencies, given as name@version.
func (r *Registry) Add(ids ...string) {
	for _, id := range ids {
		at := strings.LastIndexByte(id, '@')
		r.Publish(Manifest{Name: id[:at], Version: id[at+1:]}.String())
	}
}

// Serve puts a file at a path below URL.
func (r *Registry) Serve(at string, content []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.files[at] = content
}

// File returns what is served at a path below URL, or nil.
func (r *Registry) File(at string) []byte {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.files[at]
}

// Intercept replaces the interceptor, and forgets the requests so far.
func (r *Registry) Intercept(intercept Interceptor) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.intercept, r.requests = intercept, nil
}

// Requests returns the requests since the last Intercept.
func (r *Registry) Requests() []*http.Request {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.requests)
}

func (r *Registry) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	r.mu.Lock()
	r.requests = append(r.requests, req)
	intercept, body := r.intercept, r.document(req.URL.Path)
	r.mu.Unlock()
	switch {
	case intercept != nil && intercept(w, req):
	case body == nil:
		http.Error(w, `{"error":"Not found"}`, http.StatusNotFound)
	default:
		if body[0] == '{' {
			w.Header().Set("Content-Type", "application/json")
		}
		_, _ = w.Write(body)
	}
}

// document returns a file, or for the path of a name the list of its versions.
func (r *Registry) document(at string) []byte {
	name := strings.TrimPrefix(at, "/")
	versions := r.versions[name]
	if versions == nil {
		return r.files[at]
	}
	var listed []string
	for _, version := range versions {
		listed = append(listed, fmt.Sprintf("%q:%s", version, r.files[at+"/"+version]))
	}
	const format = `{"name":%q,"dist-tags":{"latest":%q},"versions":{%s}}`
	return fmt.Appendf(nil, format, name, versions[len(versions)-1], strings.Join(listed, ","))
}
