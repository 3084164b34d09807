package e2e

import (
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	. "yarn2bun/internal/testbed"
)

// requireLogin makes a registry refuse requests without this Authorization.
func requireLogin(r *Registry, authorization string) {
	r.Intercept(func(w http.ResponseWriter, req *http.Request) bool {
		if req.Header.Get("Authorization") != authorization {
			w.WriteHeader(http.StatusUnauthorized)
			return true
		}
		return false
	})
}

// seen returns the path and Authorization of each request to a registry.
func seen(r *Registry) (text string) {
	for _, req := range r.Requests() {
		text += req.URL.Path + " " + req.Header.Get("Authorization") + "\n"
	}
	return text
}

// berryLock is a Berry project that depends on version 1.0.0 of each name.
func berryLock(p *Project, names ...string) {
	root, lock := Manifest{Dependencies: Ranges{}}, "__metadata:\n  version: 8\n"
	for _, name := range names {
		root.Dependencies[name] = "1.0.0"
		lock += fmt.Sprintf("\n\"%s@npm:1.0.0\":\n  version: 1.0.0\n  resolution: \"%[1]s@npm:1.0.0\"\n", name)
	}
	p.Write("package.json", root.String(), "yarn.lock", lock)
}

func TestWhereLoginsComeFrom(t *testing.T) {
	basic := base64.StdEncoding.EncodeToString([]byte("me:s3cret"))
	for name, c := range map[string]struct{ file, text, env, authorization string }{
		"npmrc token":     {".npmrc", "@corp:registry=URL/\n//HOST/:_authToken=${TOKEN}", "TOKEN=s3cret", "Bearer s3cret"},
		"npmrc at home":   {"../home/.npmrc", "@corp:registry=URL\n//HOST/:_auth=" + basic, "", "Basic " + basic},
		"npmrc in parent": {"../.npmrc", "@corp:registry=URL\n//HOST/:username=me\n//HOST/:_password=czNjcmV0", "", "Basic " + basic},
		"in the URL":      {".yarnrc", "\"@corp:registry\" \"http://me:s3cret@HOST\"", "", "Basic " + basic},
		"Berry scope":     {".yarnrc.yml", "npmScopes:\n  corp:\n    npmRegistryServer: URL\n    npmAuthToken: \"${TOKEN:-s3cret}\"", "", "Bearer s3cret"},
		"Berry registry":  {"../home/.yarnrc.yml", "npmScopes: {corp: {npmRegistryServer: URL}}\nnpmRegistries:\n  //HOST:\n    npmAuthIdent: me:s3cret", "", "Basic " + basic},
		"environment":     {"unused", "", "env npm_config_@corp:registry=URL npm_config_//HOST/:_authToken=s3cret", "Bearer s3cret"},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			private := NewRegistryAt(t, "/api/npm/corp", (*httptest.Server).Start)
			fill := strings.NewReplacer("URL", private.URL, "HOST", strings.TrimPrefix(private.URL, "http://")).Replace
			private.Add("@corp/lib@1.0.0")
			p.Registry.Add("open@1.0.0")
			requireLogin(private, c.authorization)
			berryLock(p, "@corp/lib", "open")
			p.Write(c.file, p.Read(c.file)+fill(c.text)+"\n")
			p.OK("ylparse yarn.lock | "+fill(c.env)+" hoist | tee ../stream | bunemit; cat ../stream ../home/.cache/yarn2bun/v1/*",
				`"`+private.URL+`/@corp/lib/-/lib-1.0.0.tgz", {}, "sha512-`, "!s3cret", "!"+basic)
			Equal(t, "what the other registry saw", seen(p.Registry), "/open/1.0.0 \n")
		})
	}
}

func TestLoginGoesToNoOtherHost(t *testing.T) {
	p := small(start(t))
	other := NewRegistry(t)
	other.Add("a@1.0.0", "b@1.0.0")
	p.Registry.Intercept(func(w http.ResponseWriter, req *http.Request) bool {
		if req.URL.Path == "/a/1.0.0" {
			http.Redirect(w, req, other.URL+req.URL.Path, http.StatusFound)
		}
		return req.URL.Path == "/a/1.0.0"
	})
	p.Write(".npmrc", "registry=$REGISTRY\n_authToken=s3cret\nalways-auth=true\n", "yarn.lock", strings.Replace(p.Read("yarn.lock"), p.Registry.URL+"/b/-/b-1", other.URL+"/b/-/b-1", 1))
	p.OK(headline, other.URL+"/b/-/b-1.0.0.tgz")
	Contains(t, seen(p.Registry), "/a/1.0.0 Bearer s3cret", "!/b/1.0.0")
	Contains(t, seen(other), "/a/1.0.0", "/b/1.0.0", "!s3cret")
}

// The project's fence fails a test in which anything asks the default registry.
func TestPrivateNameStaysPrivate(t *testing.T) {
	p := start(t)
	p.Write(".npmrc", "", "../home/.npmrc", "", "package.json", `{"dependencies":{"@corp/gone":"1.0.0","odd":"1.0.0"}}`,
		"yarn.lock", entry("@corp/gone", "1.0.0")+"odd@1.0.0:\n  version \"1.0.0\"\n  resolved \"$REGISTRY/download/odd/1.0.0/abc\"\n")
	p.Exits(1, headline, "no metadata for @corp/gone@1.0.0, odd@1.0.0", "404")
}

func TestCacheKeepsRegistriesApart(t *testing.T) {
	p := start(t)
	other := NewRegistry(t)
	p.Registry.Publish(`{"name":"a","version":"1.0.0","bin":"first.js"}`)
	other.Publish(`{"name":"a","version":"1.0.0","bin":"second.js"}`)
	berryLock(p, "a")
	p.OK(headline, "first.js")
	p.OK("ylparse yarn.lock | hoist --registry "+other.URL+" | bunemit", "second.js", other.URL+"/a/-/a-1.0.0.tgz")
	p.OK("export YARN_NPM_REGISTRY_SERVER="+other.URL+"; ylparse yarn.lock | hoist --offline | bunemit", "second.js")
}

func TestUnusualRegistries(t *testing.T) {
	for name, path := range map[string]func(name, version string) string{
		"Artifactory":     func(name, version string) string { return "/" + name + "/-/" + name + "-" + version + ".tgz" },
		"GitHub Packages": func(name, version string) string { return "/download/" + name + "/" + version + "/0123abcd" },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, yarn := range dialects {
				registry := NewRegistryAt(t, "/feed/npm/registry", (*httptest.Server).Start)
				registry.TarballPath = path
				registry.Publish(`{"name":"@corp/lib","version":"1.0.0","bin":"index.js"}`)
				p := NewProject(t, registry)
				dependOn(p, yarn, `"@corp/lib":"^1.0.0"`)
				registry.Intercept(func(w http.ResponseWriter, req *http.Request) bool {
					if strings.HasSuffix(req.URL.Path, "/1.0.0") { // it lacks the route for one version
						w.WriteHeader(http.StatusMethodNotAllowed)
					}
					return strings.HasSuffix(req.URL.Path, "/1.0.0")
				})
				p.OK(headline, `"`+registry.URL+path("@corp/lib", "1.0.0")+`", { "bin": "index.js" }, "sha512-`)
				Contains(t, registry.Requests()[1].Header.Get("Accept"), "application/vnd.npm.install-v1+json")
				migrate(p, Bun15)
				Equal(t, "the package", requires(p, ".", "@corp/lib"), "@corp/lib@1.0.0")
			}
		})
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
	p.Write("ca.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: registry.Server.Certificate().Raw})), ".npmrc", "cafile=ca.pem\nhttps-proxy="+proxy.URL+"\n")
	p.OK("unset no_proxy; "+headline, `"bin"`)
	if tunnels.Load() == 0 {
		t.Error("the proxy was not used")
	}
}

func TestProxyFromTheEnvironment(t *testing.T) {
	p := start(t)
	p.Registry.Add("a@1.0.0")
	proxy := httptest.NewServer(&httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) { r.Out.URL.Host = p.Registry.Server.Listener.Addr().String() }})
	defer proxy.Close()
	berryLock(p, "a")
	p.OK("ylparse yarn.lock | http_proxy="+proxy.URL+" hoist --registry http://npm.invalid | bunemit", `{}, "sha512-`)
}

func TestVerdaccioWithALogin(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			p.T.Fatal(err)
		}
		host := listener.Addr().String()
		_ = listener.Close()
		p.Write("../server/config.yaml", "storage: ./storage\nauth: {htpasswd: {file: ./htpasswd}}\nweb: {enable: false}\npackages: {'**': {access: $authenticated, publish: $authenticated}}\n",
			"../lib/package.json", `{"name":"@corp/lib","version":"1.0.0","bin":{"lib":"index.js"}}`, "../lib/index.js", "#!/usr/bin/env node\nconsole.log('private')")
		server := p.Command(p.T.Context(), "exec node $TOOLS/node_modules/verdaccio/bin/verdaccio --config ../server/config.yaml --listen "+host)
		if err := server.Start(); err != nil {
			p.T.Fatal(err)
		}
		p.T.Cleanup(func() { _ = server.Wait() })
		for tries := 0; tries < 600; tries++ {
			if conn, err := net.Dial("tcp", host); err == nil {
				_ = conn.Close()
				break
			}
			time.Sleep(100 * time.Millisecond)
		}
		token := strings.TrimSpace(p.OK(`node -e 'fetch("http://` + host + `/-/user/org.couchdb.user:me", {method: "PUT", headers: {"content-type": "application/json"},
			body: JSON.stringify({name: "me", password: "s3cret"})}).then(r => r.json()).then(r => console.log(r.token))'`).Out)
		p.Env = append(p.Env, "CORP_TOKEN="+token)
		npmrc := "@corp:registry=http://" + host + "/\n//" + host + "/:_authToken=${CORP_TOKEN}\n"
		p.Write("../lib/.npmrc", npmrc)
		p.OK("cd ../lib; npm11 publish")
		if yarn == Yarn1 {
			p.Write(".npmrc", p.Read(".npmrc")+npmrc)
		} else {
			p.Write(".yarnrc.yml", "npmScopes:\n  corp:\n    npmRegistryServer: http://"+host+"\n    npmAuthToken: ${CORP_TOKEN}\n    npmMinimalAgeGate: 0\n")
		}
		dependOn(p, yarn, `"@corp/lib":"^1.0.0"`)
		p.Exits(1, "unset CORP_TOKEN; yarn2bun", "401 Unauthorized", "set the environment variable CORP_TOKEN")
		migrate(p, Bun15)
		p.OK("node_modules/.bin/lib; cat bun*", "private", "!"+token)
	})
}

func TestLiteralTokenIsNotCopied(t *testing.T) {
	p := start(t)
	private := NewRegistry(t)
	private.Add("@corp/lib@1.0.0")
	berryLock(p, "@corp/lib")
	p.Write(".yarnrc.yml", "npmScopes:\n  corp:\n    npmRegistryServer: "+private.URL+"\n    npmAuthToken: s3cret\n")
	p.OK("yarn2bun; yarn2bun --fix; cat bunfig.toml", "[registry-login]", "[install.scopes]\n\"@corp\" = \""+private.URL+"/\"\n", "!s3cret")
	p.OK("yarn2bun --json", `"edits":[]`)
}
