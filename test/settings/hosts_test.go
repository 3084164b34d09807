package settings

import (
	"crypto/sha1"
	"crypto/sha512"
	"encoding/base64"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"sync"
	"testing"

	"yarn2bun/internal/testbed"
)

// packages has one name for each scope that the settings may mention, one of another scope, and one without.
var packages = []string{"@s0/pkg", "@s1/pkg", "@s2/pkg", "@s3/pkg", "@other/pkg", "pkg"}

// hosts are registries that have all packages under any path, take any login, and note who asked.
// The default registry is one of them, behind a proxy that sends every tunnel there.
type hosts struct {
	// registries are the addresses that the settings may name, without a final slash.
	registries []string
	proxy      string

	mu   sync.Mutex
	seen requests
}

// A request is where one package was asked for, and with which login.
type request struct{ registry, authorization string }

// requests are by the package's name.
type requests struct{ metadata, tarballs map[string]request }

const defaultRegistry = "the default registry"

func startHosts(t *testing.T) *hosts {
	h := &hosts{}
	one, other := startServer(t, h, start).URL, startServer(t, h, start).URL
	h.registries = []string{one + "/a", one + "/a/registry", one + "/b", other, other + "/api/npm"}
	h.proxy = startProxy(t, h)
	h.take()
	return h
}

func start(server *httptest.Server) { server.Start() }

func startServer(t *testing.T, handler http.Handler, begin func(*httptest.Server)) *httptest.Server {
	server := httptest.NewUnstartedServer(handler)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	begin(server)
	t.Cleanup(server.Close)
	return server
}

// startProxy returns the address of a proxy behind which the handler stands in for every https host.
func startProxy(t *testing.T, handler http.Handler) string {
	standIn := startServer(t, handler, (*httptest.Server).StartTLS).Listener.Addr().String()
	tunnel := func(w http.ResponseWriter, _ *http.Request) { testbed.Tunnel(w, standIn) }
	return startServer(t, http.HandlerFunc(tunnel), start).URL
}

// useProxy makes Yarn, Bun and us go through such a proxy and accept its certificate, all by variables, and removes the
// project's settings. It returns Yarn's install command.
func useProxy(p *testbed.Project, proxy string, yarn testbed.Yarn) string {
	p.Write(".npmrc", "", "../home/.npmrc", "")
	p.Env = append(p.Env, "http_proxy=", "https_proxy="+proxy, "NODE_TLS_REJECT_UNAUTHORIZED=0", "NODE_NO_WARNINGS=1")
	if yarn == testbed.Yarn1 {
		p.Env = append(p.Env, "YARN_STRICT_SSL=false", "YARN_DISABLE_SELF_UPDATE_CHECK=true")
		return "yarn1 install --non-interactive --no-progress"
	}
	p.Env = append(p.Env, "YARN_ENABLE_STRICT_SSL=0", "YARN_HTTPS_PROXY="+proxy, "YARN_UNSAFE_HTTP_WHITELIST=127.0.0.1",
		"YARN_ENABLE_TELEMETRY=0", "YARN_ENABLE_HARDENED_MODE=0", "YARN_NODE_LINKER=node-modules")
	return "touch yarn.lock; yarn4 install --mode=update-lockfile"
}

func writeList(w io.Writer, name, version string) {
	const list = `{"name":%q,"dist-tags":{"latest":"1.0.0"},"time":{"1.0.0":"2020-01-01T00:00:00Z"},"versions":{"1.0.0":%s}}`
	fmt.Fprintf(w, list, name, version)
}

// take returns the requests since its last call.
func (h *hosts) take() requests {
	h.mu.Lock()
	defer h.mu.Unlock()
	seen := h.seen
	h.seen = requests{map[string]request{}, map[string]request{}}
	return seen
}

func (h *hosts) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for _, name := range packages {
		if base, rest, ok := strings.Cut(r.URL.Path, "/"+name); ok {
			h.serve(w, r, base, name, rest)
			return
		}
	}
	http.NotFound(w, r)
}

func (h *hosts) serve(w http.ResponseWriter, r *http.Request, base, name, rest string) {
	registry := "http://" + r.Host + base
	asked := request{registry, r.Header.Get("Authorization")}
	if r.TLS != nil {
		registry, asked.registry = "https://"+r.Host+base, defaultRegistry
	}
	tarball := testbed.Tarball("package", "package.json", testbed.Manifest{Name: name, Version: "1.0.0"}.String())
	strong := sha512.Sum512(tarball)
	version := fmt.Sprintf(`{"name":%q,"version":"1.0.0","dist":{"tarball":%q,"shasum":"%x","integrity":"sha512-%s"}}`,
		name, registry+testbed.UsualPath(name, "1.0.0"), sha1.Sum(tarball), base64.StdEncoding.EncodeToString(strong[:]))

	h.mu.Lock()
	defer h.mu.Unlock()
	switch {
	case path.Ext(rest) == ".tgz":
		h.seen.tarballs[name] = asked
		_, _ = w.Write(tarball)
	case rest == "":
		h.seen.metadata[name] = asked
		writeList(w, name, version)
	default:
		h.seen.metadata[name] = asked
		_, _ = io.WriteString(w, version)
	}
}
