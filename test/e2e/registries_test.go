package e2e

import (
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"strings"
	"sync/atomic"
	"testing"

	. "yarn2bun/internal/testbed"
)

// refuseOtherLogins makes a registry answer 401 to a request without this Authorization header.
func refuseOtherLogins(r *Registry, authorization string) {
	r.Intercept(func(w http.ResponseWriter, request *http.Request) bool {
		return request.Header.Get("Authorization") != authorization && answer(http.StatusUnauthorized, "")(w, request)
	})
}

func TestWhereLoginsComeFrom(t *testing.T) {
	t.Parallel()
	encoded := base64.StdEncoding.EncodeToString([]byte("me:s3cret"))
	bearer, basic := "Bearer s3cret", "Basic "+encoded
	// URL and HOST stand for those of the private registry.
	sources := []struct{ name, file, text, variables, authorization string }{
		{
			name: "npmrc token", file: ".npmrc", authorization: bearer,
			text:      "@corp:registry=URL/\n//HOST/:_authToken=${TOKEN}",
			variables: "TOKEN=s3cret",
		},
		{
			name: "npmrc at home", file: "../home/.npmrc", authorization: basic,
			text: "@corp:registry=URL\n//HOST/:_auth=" + encoded,
		},
		{
			name: "npmrc in parent", file: "../.npmrc", authorization: basic,
			text: "@corp:registry=URL\n//HOST/:username=me\n//HOST/:_password=czNjcmV0",
		},
		{
			name: "in the URL", file: ".yarnrc", authorization: basic,
			text: `"@corp:registry" "http://me:s3cret@HOST"`,
		},
		{
			name: "Berry scope", file: ".yarnrc.yml", authorization: bearer,
			text: "npmScopes:\n  corp:\n    npmRegistryServer: URL\n    npmAuthToken: \"${TOKEN:-s3cret}\"",
		},
		{
			name: "Berry registry", file: "../home/.yarnrc.yml", authorization: basic,
			text: "npmScopes: {corp: {npmRegistryServer: URL}}\nnpmRegistries:\n  //HOST:\n    npmAuthIdent: me:s3cret",
		},
		{
			name: "environment", authorization: basic,
			variables: "npm_config_@corp:registry=URL npm_config__auth=" + encoded,
		},
	}
	for _, source := range sources {
		t.Run(source.name, func(t *testing.T) {
			p := start(t)
			p.Registry.Add("open@1.0.0")
			private := NewRegistryAt(t, "/api/npm/corp", (*httptest.Server).Start)
			private.Add("@corp/lib@1.0.0")
			refuseOtherLogins(private, source.authorization)
			writeBerryProject(p, "@corp/lib", "open")
			if !strings.HasSuffix(source.file, ".yml") {
				const entry = "\"%s@1.0.0\":\n  version \"1.0.0\"\n  resolved %q\n"
				p.Write("yarn.lock", fmt.Sprintf(entry, "@corp/lib", private.URL+UsualPath("@corp/lib", "1.0.0"))+
					fmt.Sprintf(entry, "open", p.Registry.URL+UsualPath("open", "1.0.0")))
			}
			fill := strings.NewReplacer("URL", private.URL, "HOST", strings.TrimPrefix(private.URL, "http://")).Replace
			if source.file != "" {
				p.Write(source.file, p.Read(source.file)+fill(source.text)+"\n")
			}

			convert := "ylparse yarn.lock | env " + fill(source.variables) + " hoist | tee ../stream | bunemit"
			entry := `"` + private.URL + `/@corp/lib/-/lib-1.0.0.tgz", {}, "sha512-`
			p.OK(convert+"; cat ../stream ~/.cache/yarn2bun/*/*", entry, "!s3cret", "!"+encoded)
			Equal(t, "what the other registry saw", requestLog(p.Registry), "/open/1.0.0 \n")
		})
	}
}

// The other host gets a through a redirect, and b through its URL in the lockfile.
func TestLoginGoesToNoOtherHost(t *testing.T) {
	p := small(start(t))
	other := NewRegistry(t)
	other.Add("a@1.0.0", "b@1.0.0")
	p.Registry.Intercept(func(w http.ResponseWriter, request *http.Request) bool {
		if !strings.HasPrefix(request.URL.Path, "/a") {
			return false
		}
		http.Redirect(w, request, other.URL+request.URL.Path, http.StatusFound)
		return true
	})
	tarball := UsualPath("b", "1.0.0")
	p.Write("yarn.lock", strings.Replace(p.Read("yarn.lock"), p.Registry.URL+tarball, other.URL+tarball, 1))
	p.Write(".npmrc", "registry=$REGISTRY\n_authToken=s3cret\nalways-auth=true\n")

	p.OK(headline, other.URL+tarball)
	Contains(t, requestLog(p.Registry), "/a/1.0.0 Bearer s3cret", "!/b/1.0.0")
	Contains(t, requestLog(other), "/a \n", "!/a/1.0.0", "/b/1.0.0", "!s3cret")
}

// These registries are below a path, have tarball paths of their own, and lack the route for one version.
func TestUnusualRegistries(t *testing.T) {
	t.Parallel()
	layouts := map[string]func(name, version string) string{
		"Artifactory":     func(name, version string) string { return "/" + name + "/-/" + name + "-" + version + ".tgz" },
		"GitHub Packages": func(name, version string) string { return "/download/" + name + "/" + version + "/0123abcd" },
	}
	for name, tarballPath := range layouts {
		for _, yarn := range dialects {
			t.Run(name+"/"+string(yarn), func(t *testing.T) {
				t.Parallel()
				registry := NewRegistryAt(t, "/feed/npm/registry", (*httptest.Server).Start)
				registry.TarballPath = tarballPath
				registry.Publish(`{"name":"@corp/lib","version":"1.0.0","bin":"index.js"}`)
				p := NewProject(t, registry)
				installWithMember(p, yarn, Ranges{"@corp/lib": "^1.0.0"})
				registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
					return strings.HasSuffix(r.URL.Path, "/1.0.0") && answer(http.StatusMethodNotAllowed, "")(w, r)
				})

				p.OK(headline, `"`+registry.URL+tarballPath("@corp/lib", "1.0.0")+`", { "bin": "index.js" }, "sha512-`)
				p.Migrate(Bun15)
				Equal(t, "the package", p.Requires(".", "@corp/lib"), "@corp/lib@1.0.0")
			})
		}
	}
}

func TestCustomAuthorityAndProxy(t *testing.T) {
	t.Parallel()
	registry := NewRegistryAt(t, "", (*httptest.Server).StartTLS)
	p := small(NewProject(t, registry))
	p.Exits(1, headline, "is not trusted", "cafile")

	var tunnels atomic.Int32
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		tunnels.Add(1)
		Tunnel(w, registry.Server.Listener.Addr().String())
	}))
	defer proxy.Close()
	authority := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: registry.Server.Certificate().Raw})
	p.Write("ca.pem", string(authority), ".npmrc", "cafile=ca.pem\nhttps-proxy="+proxy.URL+"\n")
	p.OK("unset no_proxy; "+headline, `"bin"`)
	if tunnels.Load() == 0 {
		t.Error("the proxy was not used")
	}
}

func TestProxyFromTheEnvironment(t *testing.T) {
	p := start(t)
	p.Registry.Add("a@1.0.0")
	writeBerryProject(p, "a")
	toRegistry := func(r *httputil.ProxyRequest) { r.Out.URL.Host = p.Registry.Server.Listener.Addr().String() }
	proxy := httptest.NewServer(&httputil.ReverseProxy{Rewrite: toRegistry})
	defer proxy.Close()
	p.OK("ylparse yarn.lock | http_proxy="+proxy.URL+" hoist --registry http://npm.invalid | bunemit", `{}, "sha512-`)
}
