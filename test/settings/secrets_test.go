package settings

import (
	"net/http"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
)

const planted = "plAnted5ecret"

// A plant is one place where a secret can be set. In each text SECRET stands for it, BASE64 for it in base64,
// LOGIN for "me:SECRET" in base64, and HOST for the registry's host. The variable $V holds it too.
type plant struct {
	isBerry bool
	// files are names and contents. None ends with a line end, so that a careless diff would show its last line.
	files []string
	// line is run before each command, and flags are added to it.
	line, flags string
	// isInPath means that the registry is under /SECRET.
	isInPath bool
}

func plants() map[string]plant {
	const (
		npmrc, yarnrc, homeYarnrc = ".npmrc", ".yarnrc.yml", "../home/.yarnrc.yml"
		registry, server          = "registry=http://HOST/\nalways-auth=true\n", "npmRegistryServer: http://HOST\nnpmAlwaysAuth: true\n"
	)
	v1 := func(files ...string) plant { return plant{files: files} }
	berry := func(files ...string) plant { return plant{isBerry: true, files: files} }
	inPath := func(p plant) plant {
		p.isInPath = true
		return p
	}
	return map[string]plant{
		"_authToken":              v1(npmrc, registry+"//HOST/:_authToken=SECRET"),
		"_authToken, a variable":  v1(npmrc, registry+"_authToken=${V}"),
		"_auth":                   v1(npmrc, registry+"_auth=LOGIN"),
		"_password":               v1("../home/.npmrc", registry+"username=me\n_password=BASE64"),
		"a header":                v1(".yarnrc", `"//HOST/:_header:X-Key" "SECRET"`),
		"a password in v1's URL":  v1(".yarnrc", `registry "http://me:SECRET@HOST"`),
		"a password with a slash": v1(npmrc, "registry=http://me:1/SECRET#SECRET@HOST"),
		"v1's proxy":              v1(npmrc, registry+"proxy=http://me:SECRET@HOST"),
		"a malformed proxy":       v1(npmrc, registry+"proxy=http://me:SECRET/SECRET@HOST"),
		"a variable in v1's path": inPath(v1(npmrc, "registry=http://HOST/${V}/")),
		"a variable as v1's URL":  {files: []string{npmrc, "registry=${R}"}, line: "export R=http://HOST/$V", isInPath: true},
		"npm_config_registry":     {line: "export npm_config_registry=http://HOST/$V", isInPath: true},

		"npmAuthToken":             berry(yarnrc, server+"npmAuthToken: SECRET"),
		"a default":                berry(yarnrc, server+"npmAuthToken: ${NONE:-SECRET}"),
		"npmAuthIdent":             berry(yarnrc, server, homeYarnrc, "npmAuthIdent: me:SECRET"),
		"npmRegistries":            berry(yarnrc, server+"npmRegistries: {//HOST: {npmAuthToken: SECRET}}"),
		"npmScopes":                berry(homeYarnrc, "npmScopes: {s: {npmRegistryServer: 'http://HOST', npmAuthToken: SECRET}}"),
		".env.yarn":                berry(yarnrc, server+"npmAuthToken: ${F}", ".env.yarn", "F=SECRET"),
		"a password in the URL":    berry(yarnrc, "npmRegistryServer: http://me:${V}@HOST"),
		"Berry's proxy":            berry(yarnrc, server+"httpProxy: http://me:SECRET@HOST"),
		"a variable in the path":   inPath(berry(yarnrc, "npmRegistryServer: http://HOST/${V}")),
		"a scope's path":           inPath(berry(yarnrc, "npmScopes: {s: {npmRegistryServer: 'http://HOST/${V}'}}")),
		"a path in the home file":  inPath(berry(homeYarnrc, "npmScopes: {s: {npmRegistryServer: 'http://HOST/SECRET'}}")),
		"a mirror's path":          inPath(berry(homeYarnrc, "npmRegistryServer: http://HOST/SECRET")),
		"bunfig.toml":              berry(yarnrc, server, "bunfig.toml", "[install.scopes]\nother = {token = 'SECRET'}"),
		"an .npmrc that we edit":   berry(yarnrc, server+"npmAuthIdent: ${V}", npmrc, "a=b\r//example.com/:_authToken=SECRET"),
		"YARN_NPM_AUTH_TOKEN":      {isBerry: true, files: []string{yarnrc, server}, line: "export YARN_NPM_AUTH_TOKEN=$V"},
		"YARN_NPM_REGISTRY_SERVER": {isBerry: true, line: "export YARN_NPM_REGISTRY_SERVER=http://HOST/$V", isInPath: true},
		"--registry":               {isBerry: true, flags: "--registry http://me:$V@HOST/$V", isInPath: true},
	}
}

func TestNoSecretGetsOut(t *testing.T) {
	for name, where := range plants() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			lookForSecret(t, where)
		})
	}
}

func lookForSecret(t *testing.T, where plant) {
	prefix := ""
	if where.isInPath {
		prefix = "/" + planted
	}
	registry := testbed.NewRegistryAt(t, prefix, start)
	registry.Add("@s/a@1.0.0")
	p := testbed.NewProject(t, registry)
	p.Env = append(p.Env, "V="+planted)
	forms := []string{"SECRET", planted, "BASE64", encode(planted), "LOGIN", encode("me:" + planted)}
	fill := strings.NewReplacer(append(forms, "HOST", registry.Server.Listener.Addr().String())...).Replace

	lock := "\"@s/a@1.0.0\":\n  version \"1.0.0\"\n  resolved \"$REGISTRY/@s/a/-/a-1.0.0.tgz\"\n"
	if where.isBerry {
		lock = "__metadata:\n  version: 8\n\n\"@s/a@npm:1.0.0\":\n  version: 1.0.0\n  resolution: \"@s/a@npm:1.0.0\"\n"
	}
	p.Write("package.json", `{"dependencies":{"@s/a":"1.0.0"}}`, "yarn.lock", lock, ".npmrc", "", "../home/.npmrc", "")
	for i := 0; i < len(where.files); i += 2 {
		p.Write(where.files[i], fill(where.files[i+1]))
	}

	var seen strings.Builder
	run := func(line string) {
		r := p.Run(fill("set +e; " + where.line + "\n" + strings.ReplaceAll(line, "FLAGS", where.flags)))
		seen.WriteString(r.Out + r.Err)
	}
	// What goes wrong is told in other words than what goes well.
	registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
		http.Error(w, r.RequestURI+r.Header.Get("Authorization"), http.StatusUnauthorized)
		return true
	})
	run("yarn2bun FLAGS")
	registry.Intercept(nil)
	p.OK("cp -r . ../before")
	run("ylparse yarn.lock | wsscan FLAGS | pkgmeta FLAGS | hoist FLAGS | tee /dev/stderr | bunemit")
	run("yarn2bun FLAGS; yarn2bun --json FLAGS; yarn2bun --fix FLAGS; yarn2bun --check FLAGS")
	run("cat bun.lock ~/.cache/yarn2bun/*/*")
	for _, file := range []string{"package.json", "bunfig.toml", ".npmrc"} {
		seen.WriteString(strings.Replace(p.Read(file), p.Read("../before/"+file), "", 1))
	}
	registry.Close()
	run("yarn2bun --cache-dir ../empty --timeout 1s FLAGS")

	if !strings.Contains(seen.String(), `"@s/a@1.0.0"`) && !strings.Contains(seen.String(), " URL") {
		t.Errorf("the conversion did not get anywhere:\n%s", seen.String())
	}
	testbed.Contains(t, seen.String(), "!"+forms[1], "!"+forms[3], "!"+forms[5])
}
