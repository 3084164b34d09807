package settings

import (
	"crypto/sha1"
	"fmt"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
)

const recipeToken = "s3cretT0ken"

// A vendor is how one kind of registry behaves.
type vendor struct {
	// base is the path of the metadata, and tarball returns that of a package's file.
	base          string
	tarball       func(name string) string
	authorization string
	// versionStatus is the answer to /NAME/VERSION. A redirect leads to a namesake at the public registry.
	versionStatus int
	// usesStorage means that a download is redirected to a host that refuses a login.
	usesStorage bool
	// servesAll means that it is the general registry.
	servesAll bool
	// port is what its documents spell out after the host, and isTerse means that they have no bin, os or scripts.
	port    string
	isTerse bool
	// upstream, if set, is the registry whose addresses a proxy leaves in its documents.
	upstream string
}

func vendors() map[string]vendor {
	const bearer, artifactory, azure = "Bearer " + recipeToken, "/artifactory/api/npm/npm", "/acme/_packaging/feed/npm/registry"
	withScopeTwice := func(base string) func(string) string {
		return func(name string) string { return base + "/" + name + "/-/" + name + "-1.0.0.tgz" }
	}
	return map[string]vendor{
		"GitLab": {
			base: "/api/v4/groups/7/-/packages/npm", tarball: withScopeTwice("/api/v4/projects/42/packages/npm"),
			authorization: bearer, versionStatus: http.StatusFound, isTerse: true,
		},
		"GitHub Packages": {
			tarball:       func(name string) string { return "/download/" + name + "/1.0.0/0123abcd" },
			authorization: bearer, versionStatus: http.StatusMethodNotAllowed, usesStorage: true, isTerse: true,
		},
		"Artifactory": {
			base: artifactory, tarball: withScopeTwice(artifactory), authorization: bearer, versionStatus: http.StatusOK, servesAll: true,
		},
		"Azure": {
			base: azure, tarball: usualUnder(azure),
			authorization: "Basic " + encode("acme:"+recipeToken), versionStatus: http.StatusNotFound, usesStorage: true, servesAll: true,
		},
		"CodeArtifact": {
			base: "/npm/team", tarball: usualUnder("/npm/team"), authorization: bearer, versionStatus: http.StatusNotFound,
			usesStorage: true, servesAll: true, port: ":443",
		},
	}
}

func usualUnder(base string) func(string) string {
	return func(name string) string { return base + testbed.UsualPath(name, "1.0.0") }
}

func (v vendor) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := "plain"
	if strings.Contains(r.URL.Path, "@acme/ui") {
		name = "@acme/ui"
	}
	identity, fields := fmt.Sprintf(`"name":%q,"version":"1.0.0"`, name), `,"bin":{"run":"index.js"},"os":["!aix"]`
	tarball := testbed.Tarball("package", "package.json", "{"+identity+fields+"}", "index.js", fmt.Sprintf("module.exports = %q", name))
	address := "https://" + strings.TrimSuffix(r.Host, ":443") + v.port + v.tarball(name)
	if v.upstream != "" {
		address = v.upstream + testbed.UsualPath(name, "1.0.0")
	}
	if v.isTerse {
		fields = ""
	}
	version := fmt.Sprintf(`{%s%s,"dist":{"tarball":%q,"shasum":"%x","integrity":%q}}`,
		identity, fields, address, sha1.Sum(tarball), testbed.Integrity(tarball))
	authorization, isVersion := r.Header.Get("Authorization"), path.Base(r.URL.Path) == "1.0.0"

	switch {
	case "https://"+r.Host == v.upstream:
		w.WriteHeader(http.StatusForbidden)
	case r.Host == "public.example.com":
		fmt.Fprintf(w, `{"name":%q,"version":"1.0.0","bin":"stranger.js","dist":{"integrity":%q}}`, name, testbed.Integrity(nil))
	case r.Host == "storage.example.com" && authorization == "":
		_, _ = w.Write(tarball)
	case r.Host == "storage.example.com" || authorization != v.authorization:
		w.WriteHeader(http.StatusUnauthorized)
	case r.URL.Path == v.tarball(name) && v.usesStorage:
		http.Redirect(w, r, "https://storage.example.com/"+name+"?signature=1", http.StatusSeeOther)
	case r.URL.Path == v.tarball(name):
		_, _ = w.Write(tarball)
	case r.URL.Path == v.base+"/"+name:
		writeList(w, name, version)
	case isVersion && v.versionStatus == http.StatusOK:
		fmt.Fprint(w, version)
	case isVersion:
		w.Header().Set("Location", "https://public.example.com/"+name+"/1.0.0")
		w.WriteHeader(v.versionStatus)
	default:
		w.WriteHeader(http.StatusNotFound)
	}
}

// recipe returns the block in a language that stands under a heading of docs/registries.md.
func recipe(t *testing.T, heading, language string) string {
	text, err := os.ReadFile(filepath.Join(testbed.Checkout(), "docs", "registries.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(text), "\n### "+heading+"\n")
	_, block, found := strings.Cut(section, "```"+language+"\n")
	if !found {
		t.Fatalf("there is no recipe for %s", heading)
	}
	block, _, _ = strings.Cut(block, "```")
	return block
}

func TestRecipes(t *testing.T) {
	for name, v := range vendors() {
		for _, yarn := range []testbed.Yarn{testbed.Yarn1, testbed.Yarn4} {
			t.Run(name+"/"+string(yarn), func(t *testing.T) {
				t.Parallel()
				followRecipe(t, name, v, yarn)
			})
		}
	}
}

func followRecipe(t *testing.T, heading string, v vendor, yarn testbed.Yarn) {
	p := testbed.NewProject(t, testbed.NewRegistry(t))
	install := useProxy(p, startProxy(t, v), yarn)
	p.Env = slices.Concat(p.Env, []string{"NPM_TOKEN=" + recipeToken, "NPM_TOKEN_BASE64=" + encode(recipeToken)})
	root := testbed.Manifest{Dependencies: testbed.Ranges{"@acme/ui": "1.0.0"}}
	if v.servesAll {
		root.Dependencies["plain"] = "1.0.0"
	}
	p.Write("package.json", root.String())
	if yarn == testbed.Yarn1 {
		p.Write(".npmrc", recipe(t, heading, "ini"))
	} else {
		p.Write(".yarnrc.yml", recipe(t, heading, "yaml"))
	}
	p.OK(install)
	convertAndInstall(p)
}

// convertAndInstall expects each Bun to install @acme/ui with all that its package.json says.
func convertAndInstall(p *testbed.Project) {
	t := p.T
	for _, bun := range []testbed.Bun{testbed.Bun15, testbed.Bun13, testbed.Bun12} {
		p.OK("yarn2bun --fix --force --strict --bun "+string(bun)+"; cat bun*; rm -rf ~/.bun",
			`"os": "!aix", "bin": { "run": "index.js" }`, "!stranger", "!"+recipeToken)
		if err := p.BunInstall(bun); err != nil {
			t.Fatal(err)
		}
		testbed.Equal(t, "the package", p.Requires(".", "@acme/ui"), "@acme/ui")
	}
}

// Azure does not escape a space in the name of a collection.
func TestSpaceInTarballAddress(t *testing.T) {
	const base = "/Acme Team/_packaging/feed/npm/registry"
	v := vendors()["Azure"]
	v.base, v.tarball = base, usualUnder(base)
	for _, test := range []struct {
		yarn                       testbed.Yarn
		file, language, collection string
	}{
		{testbed.Yarn1, ".npmrc", "ini", "Acme%20Team"},
		{testbed.Yarn1, ".npmrc", "ini", "Acme Team"},
		{testbed.Yarn4, ".yarnrc.yml", "yaml", "Acme%20Team"},
		{testbed.Yarn4, ".yarnrc.yml", "yaml", "Acme Team"},
	} {
		yarn := test.yarn
		t.Run(string(yarn)+"/"+test.collection, func(t *testing.T) {
			t.Parallel()
			p := testbed.NewProject(t, testbed.NewRegistry(t))
			install := useProxy(p, startProxy(t, v), yarn)
			p.Env = slices.Concat(p.Env, []string{"NPM_TOKEN=" + recipeToken, "NPM_TOKEN_BASE64=" + encode(recipeToken)})
			p.Write("package.json", `{"dependencies": {"@acme/ui": "1.0.0"}}`)
			p.Write(test.file, strings.ReplaceAll(recipe(t, "Azure", test.language), "/acme/", "/"+test.collection+"/"))
			p.OK(install)
			convertAndInstall(p)
		})
	}
}

// Berry derives the address of an entry that has none, whatever the registry's document says.
func TestProxyWithUpstreamAddresses(t *testing.T) {
	t.Parallel()
	v := vendors()["CodeArtifact"]
	v.port = ""
	p := testbed.NewProject(t, testbed.NewRegistry(t))
	install := useProxy(p, startProxy(t, v), testbed.Yarn4)
	p.Env = slices.Concat(p.Env, []string{"NPM_TOKEN=" + recipeToken})
	p.Write("package.json", `{"dependencies": {"@acme/ui": "1.0.0"}}`, ".yarnrc.yml", recipe(t, "CodeArtifact", "yaml"))
	p.OK(install+"; cat yarn.lock", "!__archiveUrl")

	v.upstream = "https://upstream.example.com"
	useProxy(p, startProxy(t, v), testbed.Yarn4)
	convertAndInstall(p)
}
