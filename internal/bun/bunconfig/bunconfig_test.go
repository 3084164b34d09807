package bunconfig

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

// lay writes a project with these files, given as names and contents, whose home folder is ../home.
func lay(t testing.TB, files ...string) string {
	root := filepath.Join(t.TempDir(), "project")
	t.Setenv("HOME", filepath.Join(root, "..", "home"))
	t.Setenv("T", "tok")
	testbed.WriteFiles(root, append(files, "package.json", "{}")...)
	return root
}

func load(t *testing.T, root string) *Settings {
	t.Helper()
	s, err := Load(root)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The tokens are those that Bun 1.2, 1.3 and 1.5 send. test/settings holds the same rules against the real ones.
func TestLoginOfEachRelease(t *testing.T) {
	const scope, withToken = "@s:registry=https://example.com/r/\n", "[install.scopes]\ns = {url = 'https://example.com/r/', token = '$T'}"
	for _, test := range []struct{ npmrc, bunfig, want string }{
		{scope + "//example.com/r/:_authToken=${T}", "", "tok tok tok"},
		{scope + "//example.com/:_authToken=t", "", "t - t"},
		{scope + "//example.com/r/:_authToken=right\n//example.com/q/:_authToken=wrong", "", "wrong right right"},
		{scope + "//example.com/r/:_authToken=t;c", "", "t;c t;c t"},
		{scope + `//example.com/r/:_authToken="${T}"`, "", "${T} tok tok"},
		{scope + "//example.com/r/:_authToken=${T} ;c", "", "tok  tok  tok"},
		{scope + "_authToken=t", "", "- - -"},
		{strings.TrimSpace(scope) + "\r//example.com/r/:_authToken=t\r", "", "- - -"},
		{"", withToken, "tok tok tok"},
		{scope, withToken, "- - tok"},
		{"//example.com/r/:_authToken=t", withToken, "t t tok"},
		{"@s:registry=https://example.org/\n//example.org/:_authToken=t", "", "t t -"},
	} {
		s := load(t, lay(t, Npmrc, test.npmrc, Bunfig, test.bunfig))
		var got []string
		for _, target := range targets {
			authorization := s.Download(target, "@s/a", "1.0.0", "https://example.com/r/a.tgz").Authorization
			got = append(got, strings.TrimPrefix(authorization, "Bearer ")+strings.Repeat("-", 1-min(1, len(authorization))))
		}
		testbed.Equal(t, test.npmrc+" and "+test.bunfig, strings.Join(got, " "), test.want)
	}
}

// describe returns the gaps for Bun 1.5 of a Berry project that has one package of the scope @s.
func describe(t *testing.T, root string) string {
	t.Helper()
	yarn, err := config.Read(root, config.Options{Dialect: model.Berry})
	if err != nil {
		t.Fatal(err)
	}
	entries := []*graph.Entry{{Kind: model.KindRegistry, Name: "@s/a", Version: "1.0.0"}}
	var lines []string
	for _, gap := range load(t, root).Gaps(yarn, entries) {
		if gap.Bun != nil && gap.Bun[len(gap.Bun)-1] != string(release.Current) {
			continue
		}
		line := fmt.Sprint(gap.Gap, " ", gap.EditIn, " ", gap.URL, " ", gap.TokenVariable, gap.AuthVariable, gap.PasswordVariable)
		if gap.HasLogin {
			line += " login"
		}
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.Join(lines, "; ")
}

func TestGaps(t *testing.T) {
	t.Setenv("https_proxy", "") // The test bed sets one, and Bun would use it.
	const yarnrc, homeYarnrc, homeNpmrc = ".yarnrc.yml", "../home/.yarnrc.yml", "../home/.npmrc"
	const server, npmrc = "npmRegistryServer: https://example.com\n", "registry=https://example.com\n"
	for _, test := range []struct {
		files []string
		want  string
	}{
		{[]string{yarnrc, server, Npmrc, npmrc}, ""},
		{[]string{yarnrc, server, homeNpmrc, npmrc}, "bunfig.toml https://example.com"},
		{[]string{yarnrc, server + "npmAuthToken: ${T}"}, "bunfig.toml https://example.com T login"},
		{[]string{yarnrc, server + "npmAuthToken: ${T}", Npmrc, npmrc}, ".npmrc https://example.com T login"},
		{[]string{yarnrc, server + "npmAuthIdent: ${T}"}, ".npmrc https://example.com T login"},
		{[]string{yarnrc, server + "npmAuthIdent: me:${T}"}, "bunfig.toml https://example.com T login"},
		{[]string{yarnrc, server, Npmrc, npmrc, homeYarnrc, "npmAuthToken: t"}, "none https://example.com login"},
		{[]string{yarnrc, server, Npmrc, npmrc, homeYarnrc, "npmAuthToken: t", homeNpmrc, "//example.com/:_authToken=t"}, ""},
		{
			[]string{yarnrc, server, Npmrc, npmrc, homeYarnrc, "npmAuthToken: t", homeNpmrc, "//example.com/:_authToken=old"},
			"otherLogin none https://example.com login",
		},
		{[]string{yarnrc, server + "npmAuthToken: ${F}", ".env.yarn", "F=f"}, "bunfig.toml https://example.com F login; variable none"},
		{[]string{yarnrc, server + "npmAuthToken: ${F}", ".env.yarn", "F=f", ".env", "F=f"}, "bunfig.toml https://example.com F login"},
		{[]string{yarnrc, "npmRegistryServer: https://example.com/${T}"}, ".npmrc https://example.com/${T}"},
		{[]string{yarnrc, server, Bunfig, "install.registry = {url = 'https://example.org'}"}, "none https://example.com"},
		{
			[]string{yarnrc, server + "npmAuthToken: ${T}\nnpmScopes: {s: {npmRegistryServer: 'https://example.com', npmAuthToken: s}}"},
			"bunfig.toml https://example.com; none https://example.com login",
		},
		{
			[]string{
				yarnrc, "npmScopes: {s: {npmRegistryServer: 'https://example.com', npmAuthToken: '${T}'}}",
				Bunfig, "install.registry = {url = 'https://example.com', token = 'general'}",
			},
			"bunfig.toml https://example.com T login",
		},
		{[]string{homeYarnrc, server}, "mirror none https://example.com"},
		{[]string{homeYarnrc, server, homeNpmrc, npmrc}, ""},
		{[]string{homeYarnrc, "npmAuthToken: t"}, "unsharedLogin none login"},
		{[]string{Npmrc, npmrc}, "otherRegistry none"},
		{[]string{yarnrc, "httpsCaFilePath: ca.pem", "ca.pem", ""}, "authority bunfig.toml"},
		{[]string{yarnrc, "httpsProxy: http://example.com\nhttpsCertFilePath: me.pem"}, "proxy none; clientCertificate none"},
		{[]string{homeYarnrc, "httpsCaFilePath: ca.pem", "../home/ca.pem", ""}, ""},
		{[]string{yarnrc, server, Npmrc, npmrc, homeYarnrc, "httpsCaFilePath: ca.pem", "../home/ca.pem", ""}, "authority none"},
		{[]string{Npmrc, "cafile=absent.pem"}, "missingAuthority none"},
	} {
		testbed.Equal(t, fmt.Sprintf("the gaps of %q", test.files), describe(t, lay(t, test.files...)), test.want)
	}
}

func FuzzLoad(f *testing.F) {
	root := lay(f)
	f.Add("[install]\nregistry = { url = \"https://example.com\", token = \"$T\" }\nscopes.s = \"x\"\n", "//example.com/:_auth=${T?}")
	f.Add("[install", "@s:registry=https://a:b@example.com/${")
	f.Fuzz(func(t *testing.T, bunfig, npmrc string) {
		testbed.WriteFiles(root, Bunfig, bunfig, Npmrc, npmrc)
		defer os.Remove(filepath.Join(root, Bunfig))
		if _, err := Load(root); err == nil {
			describe(t, root)
		} else if diag.List(err)[0].File != Bunfig {
			t.Errorf("no place: %v", err)
		}
	})
}

func TestTarballsOnOtherHosts(t *testing.T) {
	t.Setenv("https_proxy", "")
	root := t.TempDir()
	testbed.WriteFiles(root, Npmrc, "registry=https://example.com/npm/\n//example.com/npm/:_authToken=t\nalways-auth=true\n")
	yarn, err := config.Read(root, config.Options{Dialect: model.V1})
	if err != nil {
		t.Fatal(err)
	}
	for registry, want := range map[string]string{
		"https://example.com:443/npm": "",
		"https://example.org":         "strayLogin https://example.org [1.2 1.3]",
	} {
		entries := []*graph.Entry{{Kind: model.KindRegistry, Name: "a", Version: "1.0.0", Resolved: registry + "/a/-/a-1.0.0.tgz"}}
		var got []string
		for _, gap := range load(t, root).Gaps(yarn, entries) {
			got = append(got, fmt.Sprint(gap.Gap, " ", gap.URL, " ", gap.Bun))
		}
		testbed.Equal(t, registry, strings.Join(got, "; "), want)
	}
}

func TestSpellingOfALoginsKey(t *testing.T) {
	for _, test := range []struct{ registry, key, want string }{
		{"example.com/A T", "example.com/A T", "1.2 1.3"},
		{"example.com/A T", "example.com/A%20T", "1.2 1.5"},
		{"example.com/A%20T", "example.com/A T", "1.2"},
		{"example.com/A%20T", "example.com/A%20T", "1.2 1.3 1.5"},
		{"example.com/a", "example.com:80/a", "1.5"},
		{"example.com:80/a", "example.com/a", "1.5"},
		{"example.com:80/a", "example.com:80/a", "1.2 1.3 1.5"},
	} {
		var sending []string
		for _, target := range targets {
			if isLoginFor(target, "//"+test.key+"/:_authToken", "http://"+test.registry) {
				sending = append(sending, string(target))
			}
		}
		testbed.Equal(t, test.key+" for "+test.registry, strings.Join(sending, " "), test.want)
	}
}
