package config

import (
	"testing"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

func TestV1OrderOfFiles(t *testing.T) {
	strongestFirst := []string{
		"$npm_config_registry", "$YARN_REGISTRY", "repo/app/.npmrc", ".npmrc", "prefix/etc/npmrc", "repo/.npmrc",
		"repo/app/.yarnrc", ".yarnrc", "repo/.yarnrc",
	}
	for i, winner := range strongestFirst {
		t.Run(winner, func(t *testing.T) {
			files := tree{}
			for _, name := range strongestFirst[i:] {
				address := "https://example.org"
				if name == winner {
					address = "https://example.com"
				}
				switch {
				case name[0] == '$':
					files[name] = address
				case name[len(name)-5:] == "npmrc":
					files[name] = "registry=" + address + ";comment"
				default:
					files[name] = `registry "` + address + `"`
				}
			}
			testbed.Equal(t, "the registry", loadTree(t, model.V1, files).Route("a").URL, "https://example.com")
		})
	}
}

func TestV1UserConfigReplacesTheHomeFile(t *testing.T) {
	c := loadTree(t, model.V1, tree{
		"$NPM_CONFIG_USERCONFIG": "../ci.npmrc", "repo/ci.npmrc": "registry=https://example.com", ".npmrc": "registry=https://example.org",
	})
	testbed.Equal(t, "the registry", c.Route("a").URL, "https://example.com")
}

func TestV1Logins(t *testing.T) {
	const registry, under = "registry=https://example.com/npm/registry/\n", "https://example.com/npm/registry/x"
	for _, test := range []struct{ npmrc, address, name, want string }{
		{"//example.com/npm/registry/:_authToken=t", under, "@s/a", "Bearer t"},
		{"//example.com/npm/:_authToken=t", under, "@s/a", "Bearer t"},
		{"//example.com/:_authToken=t", under, "@s/a", "?Bearer t"},
		{"_authToken=t", under, "a", "?Bearer t"},
		{"_authToken=t\nalways-auth=true", under, "a", "Bearer t"},
		{"_authToken=t\n//example.com/npm/registry/:_auth=YTpi", under, "@s/a", "Bearer t"},
		{"username=a\n_password=Yg", under, "@s/a", "Basic YTpi"},
		{"_authToken=t", "https://EXAMPLE.com:443/npm/registry/x", "@s/a", "Bearer t"},
		{"_authToken=t", "https://example.com/files/x", "@s/a", "?Bearer t"},
		{"_authToken=t", "http://example.com/npm/registry/x", "@s/a", ""},
		{"_authToken=t", "https://example.com:8443/npm/registry/x", "@s/a", ""},
		{"_authToken=t", "https://example.com.example.org/npm/registry/x", "@s/a", ""},
		{"_authToken=t", npmjs.URL() + "/x", "@s/a", ""},
		{"_authToken=t\n//example.org/:_authToken=own", "https://example.org/x", "@s/a", "Bearer own"},
	} {
		c := loadTree(t, model.V1, tree{"repo/app/.npmrc": registry + test.npmrc})
		testbed.Equal(t, test.npmrc+" at "+test.address, sent(t, c, test.address, test.name), test.want)
	}
}

func TestV1UnderYarnRun(t *testing.T) {
	c := loadTree(t, model.V1, tree{
		"$npm_config_user_agent": "yarn/1.22.22 npm/?", "$npm_config_registry": npmjs.URL(),
		"repo/app/.npmrc": "registry=https://example.com\n_auth=YTpi\n",
	})
	testbed.Equal(t, "the registry", c.Route("@s/a").URL, "https://example.com")
	testbed.Equal(t, "the login at the default registry", sent(t, c, npmjs.URL()+"/@s%2fa", "@s/a"), "")
}

func TestV1Network(t *testing.T) {
	c := loadTree(t, model.V1, tree{
		"repo/app/.npmrc":  "proxy=http://proxy.example.com\nstrict-ssl=false\nnetwork-timeout=1\n",
		"repo/app/.yarnrc": "network-timeout 600000\n--install.network-concurrency 2\n\"//example.com/:_header:X-Key\" \"k\"\n",
	})
	n := c.Network(addr.Parse("https://example.com/a"))
	testbed.Equal(t, "the proxy", n.Proxy.Text, "http://proxy.example.com")
	testbed.Equal(t, "strict-ssl, which Yarn does not take from .npmrc", n.Insecure.Text, "")
	if want := (Patience{Timeout: 10 * time.Minute, Concurrency: 2, UsualConcurrency: 8}); c.Patience != want {
		t.Errorf("the patience is %+v, want %+v", c.Patience, want)
	}
	if key, _ := n.Headers.Get("X-Key"); key != "k" || c.Network(addr.Parse("https://example.org")).Headers != nil {
		t.Errorf("the headers are %v, or go to another host too", n.Headers)
	}
}
