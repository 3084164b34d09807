package config

import (
	"path/filepath"
	"testing"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

const berryFile = "repo/app/.yarnrc.yml"

func TestBerryVariables(t *testing.T) {
	t.Setenv("SET", "x")
	t.Setenv("EMPTY", "")
	for raw, want := range map[string]value{
		"a${SET}b":             {text: "axb", template: "a${SET}b"},
		"${NONE:-${SET:-}}":    {text: "x", template: "${SET}"},
		"${SET:-${NONE}}":      {text: "x", template: "${SET}"},
		"${NONE:-${EMPTY:-}}":  {template: "${NONE}"},
		"${EMPTY-d}${EMPTY:-}": {template: "${EMPTY}${EMPTY}"},
		`${EMPTY:-d\}}`:        {text: "d}", template: "d}"},
		"a${NONE}":             {template: "a${NONE}", unset: "NONE"},
	} {
		if got := (environment{}).expand(raw, origin{}); got != want {
			t.Errorf("%s gives %+v, want %+v", raw, got, want)
		}
	}
}

func TestBerryLogins(t *testing.T) {
	const server, under = "npmRegistryServer: https://example.com/npm/\n", "https://example.com/npm/x"
	const scope = "npmScopes: {s: {npmRegistryServer: 'https://example.com/npm'"
	for _, test := range []struct{ settings, address, name, want string }{
		{"npmAuthToken: t", under, "@s/a", "Bearer t"},
		{"npmAuthToken: t", under, "a", "?Bearer t"},
		{"npmAuthToken: t\nnpmAlwaysAuth: true", under, "a", "Bearer t"},
		{"npmAuthToken: t\n" + scope + "}}", under, "@s/a", "Bearer t"},
		{"npmAuthToken: t\n" + scope + ", npmAuthIdent: 'a:b'}}", "https://example.com/files/x", "@s/a", "Basic YTpi"},
		{"npmAuthToken: t\n" + scope + ", npmAuthToken: '${NONE:-}'}}", under, "@s/a", "Bearer t"},
		{"npmAuthToken: t\nnpmRegistries: {//example.com/npm/: {npmAuthIdent: YTpi}}", under, "@s/a", "Basic YTpi"},
		{"npmAuthToken: t\nnpmRegistries: {//example.com/npm: {npmAlwaysAuth: false}}", under, "@s/a", ""},
		{"npmRegistries: {//example.com: {npmAuthToken: t}}", under, "@s/a", ""},
		{"npmAuthToken: t", "https://example.org/npm/x", "@s/a", ""},
		{"npmAuthToken: ${FROM_FILE}", under, "@s/a", "Bearer f"},
	} {
		c := loadTree(t, model.Berry, tree{berryFile: server + test.settings, "repo/app/.env.yarn": "FROM_FILE=f"})
		testbed.Equal(t, test.settings, sent(t, c, test.address, test.name), test.want)
	}
}

func TestBerryScopeWithoutAServerUsesTheDefaultRegistry(t *testing.T) {
	c := loadTree(t, model.Berry, tree{berryFile: "npmRegistryServer: https://example.com\nnpmScopes: {s: {npmAuthToken: t}}"})
	testbed.Equal(t, "the scope's registry", c.Route("@s/a").URL, "")
	testbed.Equal(t, "the login at the general one", sent(t, c, "https://example.com/@s%2fa", "@s/a"), "")
}

func TestBerryMergesAScopeOnlyFromYarn4(t *testing.T) {
	files := tree{
		berryFile:     "npmScopes: {s: {npmRegistryServer: 'https://example.com'}}",
		".yarnrc.yml": "npmScopes: {s: {npmAuthToken: t}}",
	}
	for format, want := range map[int]string{6: "", 8: "Bearer t"} {
		c := loadTreeWith(t, Options{Dialect: model.Berry, LockfileFormat: format}, files)
		testbed.Equal(t, "the login", sent(t, c, "https://example.com/@s%2fa", "@s/a"), want)
	}
	files[berryFile] = "npmScopes: {onConflict: reset, s: {npmRegistryServer: 'https://example.com'}}"
	testbed.Equal(t, "the login after a reset", sent(t, loadTree(t, model.Berry, files), "https://example.com/@s%2fa", "@s/a"), "")
}

func TestBerryMirrorOutsideTheRepository(t *testing.T) {
	const mirror, shared = "npmRegistryServer: https://mirror.example.com", "npmRegistryServer: https://example.com"
	overridden := tree{"$YARN_NPM_REGISTRY_SERVER": "https://mirror.example.com", berryFile: shared}
	for name, test := range map[string]struct {
		files tree
		want  string
	}{
		"in the home folder":     {tree{".yarnrc.yml": mirror}, ""},
		"above the project":      {tree{"repo/.yarnrc.yml": mirror}, ""},
		"in the same repository": {tree{"repo/.yarnrc.yml": mirror, "repo/.git": ""}, "https://mirror.example.com"},
		"over the project":       {overridden, "https://example.com"},
	} {
		t.Run(name, func(t *testing.T) {
			route := loadTree(t, model.Berry, test.files).Route("a")
			testbed.Equal(t, "the registry to ask", route.URL, "https://mirror.example.com")
			testbed.Equal(t, "the registry to write", route.Committed().URL, test.want)
		})
	}
}

func TestBerryNetworkSettings(t *testing.T) {
	c := loadTree(t, model.Berry, tree{berryFile: `
httpsProxy: http://general
httpTimeout: 2m
networkSettings:
  "*": {enableNetwork: false}
  "*.example.com": {httpsProxy: "http://wide", httpsCaFilePath: ca.pem, enableNetwork: true}
  "npm.example.com": {httpsProxy: "http://narrow"}
`})
	inside, outside := c.Network(addr.Parse("https://npm.example.com:8443")), c.Network(addr.Parse("https://example.org"))
	testbed.Equal(t, "inside", inside.Proxy.Text+" "+filepath.Base(inside.CAFile.Text)+inside.Forbidden.Text, "http://narrow ca.pem")
	testbed.Equal(t, "outside", outside.Proxy.Text+outside.CAFile.Text+" "+outside.Forbidden.Text, "http://general false")
	if c.Timeout != 2*time.Minute {
		t.Errorf("the timeout is %v", c.Timeout)
	}
}
