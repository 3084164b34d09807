package config

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/pkg/model"
)

var files = []string{".npmrc", ".yarnrc", ".yarnrc.yml", "bunfig.toml"}

// isolate returns a folder that is also the home, and hides the caller's settings.
func isolate(t testing.TB) string {
	dir := t.TempDir()
	t.Setenv("HOME", dir)
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(strings.ToLower(name), "npm_config_") || strings.HasPrefix(strings.ToLower(name), "yarn_") {
			t.Setenv(name, "")
		}
	}
	return dir
}

func load(t *testing.T, dir, file, text string) (*Config, error) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	defer os.Remove(filepath.Join(dir, file))
	return Load(dir, model.Berry, "")
}

func TestLoginGoesOnlyWhereItIsSet(t *testing.T) {
	c, err := load(t, isolate(t), ".npmrc", "//example.com/npm/:_authToken=wide\n//example.com/npm/team/:_authToken=narrow\n_authToken=default\n")
	if err != nil {
		t.Fatal(err)
	}
	for address, want := range map[string]string{
		"https://example.com/npm/a": "wide", "https://EXAMPLE.com:443/npm/team/a": "narrow", npmjs.URL() + "/@s/a": "default",
		"https://example.com/npmx/a": "", "https://example.com/npm/../a": "", "https://example.com:8443/npm/a": "", "http://example.com/npm/a": "",
		"https://sub.example.com/npm/a": "", "https://example.com.example.org/npm/a": "",
	} {
		u, _ := url.Parse(address)
		got := ""
		if login := c.Login(u, "@s/a"); login != nil {
			got = strings.TrimPrefix(login.Authorization, "Bearer ")
		}
		if got != want {
			t.Errorf("%s gets %q, want %q", address, got, want)
		}
	}
}

func TestFaultsHaveAPlace(t *testing.T) {
	dir := isolate(t)
	for want, setting := range map[string][2]string{
		".npmrc:2: a registry's address needs the environment variable UNSET": {".npmrc", "\nregistry=${UNSET}"},
		".yarnrc:1: the registry \"example.com\" is not":                      {".yarnrc", "registry example.com"},
		".yarnrc.yml:2: not valid YAML":                                       {".yarnrc.yml", "a: 1\nb: c: d"},
		"bunfig.toml:1: not valid TOML":                                       {"bunfig.toml", "[install"},
		".npmrc:1: the address of a registry":                                 {".npmrc", "registry=https://example.com/f\xfcr"},
	} {
		if _, err := load(t, dir, setting[0], setting[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func FuzzSettings(f *testing.F) {
	dir := isolate(f)
	f.Add(uint8(0), "@s:registry=https://u:p@example.com/${A:-b}\n//example.com/:_password=\"cA==\" ; c\nca[]=x")
	f.Add(uint8(1), "\"@s:registry\" \"https://example.com\"\n--install.cache-folder ~/c\n")
	f.Add(uint8(2), "npmScopes: {s: &a {npmRegistryServer: 'https://example.com'}, t: *a}\ncatalogs: {a: {b: c}}\nplugins: [x, {spec: y}]\npackageExtensions: {a@*: {dependencies: {b: c}}}")
	f.Add(uint8(3), "[install]\nregistry = { url = \"https://example.com\", token = \"t\" }\nscopes.s = \"x\"\n")
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		c, err := load(t, dir, files[int(which)%len(files)], text)
		if err != nil {
			if diag.List(err)[0].File == "" {
				t.Errorf("no place: %v", err)
			}
			return
		}
		for _, r := range c.UnknownToBun() {
			if u, err := url.Parse(r.URL); err == nil && u.User != nil {
				t.Errorf("a record would have the login of %s", r.URL)
			}
		}
	})
}
