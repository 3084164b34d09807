package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

// A tree is files by their path from the home folder, in which the project is repo/app. A name with $ is a variable.
type tree map[string]string

// lay makes the tree, and returns the project's folder.
func (files tree) lay(t testing.TB) string {
	t.Helper()
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("PREFIX", filepath.Join(home, "prefix"))
	testbed.WriteFiles(home, "repo/app/package.json", "{}")
	for name, text := range files {
		if variable, ok := strings.CutPrefix(name, "$"); ok {
			t.Setenv(variable, text)
		} else {
			testbed.WriteFiles(home, name, text)
		}
	}
	return filepath.Join(home, "repo", "app")
}

func loadTree(t *testing.T, dialect model.Dialect, files tree) *Config {
	t.Helper()
	return loadTreeWith(t, Options{Dialect: dialect}, files)
}

func loadTreeWith(t *testing.T, options Options, files tree) *Config {
	t.Helper()
	c, err := Read(files.lay(t), options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// sent returns the Authorization of a request, with a "?" before one that goes only to a host that asks for it.
func sent(t *testing.T, c *Config, address, name string) string {
	t.Helper()
	switch login := c.Login(addr.Parse(address), name); {
	case login == nil:
		return ""
	case login.IsWithheld:
		return "?" + login.Authorization
	default:
		return login.Authorization
	}
}

func TestFaultsHaveAPlaceAndNoSecret(t *testing.T) {
	const notURL = "the address of a registry is not an http or https URL"
	for _, test := range []struct{ file, text, want string }{
		{".npmrc", "\nregistry=${UNSET}", ".npmrc:2: a registry's address needs the environment variable UNSET"},
		{".yarnrc", "registry example.com", `.yarnrc:1: the registry "example.com" is not`},
		{".npmrc", "registry=https://example.com/f\xfcr", ".npmrc:1: the address of a registry is not UTF-8"},
		{".npmrc", "registry=https://me:hush/hush#hush@example.com", ".npmrc:1: " + notURL},
		{".npmrc", "registry=https://me:123/hush#hush@example.com", ".npmrc:1: " + notURL},
		{".npmrc", "registry=example.com/hush", ".npmrc:1: " + notURL},
		{".yarnrc.yml", "npmRegistryServer: https://me:123/hush@example.com", ".yarnrc.yml:1: " + notURL},
		{".yarnrc.yml", "a: 1\nb: c: d", ".yarnrc.yml:2: not valid YAML"},
		{".yarnrc.yml", "npmAuthToken: *hush", ".yarnrc.yml: not valid YAML"},
	} {
		dialect := model.V1
		if test.file == ".yarnrc.yml" {
			dialect = model.Berry
		}
		_, err := Read(tree{"repo/app/" + test.file: test.text}.lay(t), Options{Dialect: dialect})
		if err == nil || !strings.Contains(err.Error(), test.want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("want %q, got %v", test.want, err)
		}
	}
}

func TestEachDialectReadsOnlyItsOwnFiles(t *testing.T) {
	files := tree{
		"repo/app/.npmrc":      "registry=https://v1.example.com\nproxy=http://v1.example.com\n",
		"repo/app/.yarnrc.yml": "npmScopes: {s: {npmRegistryServer: 'https://berry.example.com'}}\n",
	}
	v1, berry := loadTree(t, model.V1, files), loadTree(t, model.Berry, files)
	testbed.Equal(t, "a scope of v1", v1.Route("@s/a").URL, "https://v1.example.com")
	testbed.Equal(t, "the registry of Berry", berry.Route("a").URL, "")
	testbed.Equal(t, "the proxy of Berry", berry.Network(addr.Parse("http://example.com")).Proxy.Text, "")
}

func TestCommandLineTakesNoLoginToAnotherHost(t *testing.T) {
	files := tree{
		"repo/app/.npmrc":      "registry=https://example.com\n_authToken=bare\n",
		"repo/app/.yarnrc.yml": "npmRegistryServer: https://example.com\nnpmAuthToken: bare\n",
	}
	for _, dialect := range []model.Dialect{model.V1, model.Berry} {
		for registry, want := range map[string]string{"https://example.org": "", "https://example.com/other": "Bearer bare"} {
			c := loadTreeWith(t, Options{Dialect: dialect, Registry: registry}, files)
			testbed.Equal(t, "the login at "+registry, sent(t, c, registry+"/@s%2fa", "@s/a"), want)
		}
	}
}

func FuzzSettings(f *testing.F) {
	dir := tree{}.lay(f)
	files := []string{".npmrc", ".yarnrc", ".yarnrc.yml"}
	f.Add(uint8(0), "@s:registry=https://u:p@example.com/${HOME}\n//example.com/:_password=\"cA==\" ; c\nca[]=x")
	f.Add(uint8(1), "\"@s:registry\" \"https://example.com\"\n--install.cache-folder ~/c\n")
	f.Add(uint8(2), "npmScopes: {s: &a {npmRegistryServer: 'https://example.com', npmAuthIdent: 'a:${B:-${C-\\}}}'}, t: *a}\n"+
		"catalogs: {a: {b: c}}\nplugins: [x, {spec: y}]\npackageExtensions: {a@*: {dependencies: {b: c}}}\nnetworkSettings: {'*': {}}")
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		file, dialect := files[int(which)%len(files)], model.V1
		if file == ".yarnrc.yml" {
			dialect = model.Berry
		}
		testbed.WriteFiles(dir, file, text)
		defer os.Remove(filepath.Join(dir, file))
		c, err := Read(dir, Options{Dialect: dialect})
		if err != nil {
			if diag.List(err)[0].File == "" {
				t.Errorf("no place: %v", err)
			}
			return
		}
		for _, route := range c.Routes {
			u := addr.Parse(route.URL)
			if u.Login != "" {
				t.Errorf("a record would have the login of %s", route.URL)
			}
			c.Login(u, route.Scope+"/a")
			c.Network(u)
			c.Reveal(c.Conceal(route.URL+"/a", route.Scope+"/a"))
		}
	})
}
