package settings

import (
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator makes one random set of settings. Each secret in it is unique, so a login shows where it came from.
type generator struct {
	*rand.Rand
	registries []string
	// files are by their path from the project, and variables have the form NAME=value.
	files     map[string]string
	variables []string
	secrets   int
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) add(file, line string) { g.files[file] += line + "\n" }

func (g *generator) scope() string { return fmt.Sprintf("s%d", g.IntN(4)) }

func (g *generator) secret() string {
	g.secrets++
	return fmt.Sprintf("secret%d", g.secrets)
}

func encode(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }

// registry returns an address as a setting may spell it.
func (g *generator) registry() string {
	address := g.pick(g.registries...)
	if g.oneIn(12) {
		address = strings.Replace(address, "//", "//me:"+g.secret()+"@", 1)
	}
	return address + g.pick("", "/")
}

// place returns a registry as the key of a login may spell it, which is not always one that Yarn finds.
func (g *generator) place() string {
	address := g.pick(g.registries...)
	if g.oneIn(5) {
		return address
	}
	return strings.TrimPrefix(address, "http:")
}

// variable returns the name of a new variable with a value.
func (g *generator) variable(value string) string {
	name := fmt.Sprintf("VALUE_%d", len(g.variables))
	g.variables = append(g.variables, name+"="+value)
	return name
}

func (g *generator) v1() {
	npmrcs := []string{".npmrc", ".npmrc", "../.npmrc", "../home/.npmrc", "../home/prefix/etc/npmrc", "../user.npmrc"}
	yarnrcs := []string{".yarnrc", "../.yarnrc", "../home/.yarnrc"}
	npmPrefix := g.pick("npm_config_", "NPM_CONFIG_") // with both, the order of the environment would decide
	if g.oneIn(3) {
		g.variables = append(g.variables, "NPM_CONFIG_USERCONFIG=../user.npmrc")
	}
	for range 2 + g.IntN(6) {
		key := g.pick("registry", "@"+g.scope()+":registry", "@"+g.scope()+":registry")
		switch {
		case g.oneIn(10):
			g.variables = append(g.variables, g.pick(npmPrefix, npmPrefix, "YARN_")+"registry="+g.registry())
		case g.oneIn(3):
			g.add(g.pick(yarnrcs...), fmt.Sprintf("%q %q", key, g.registry()))
		default:
			g.add(g.pick(npmrcs...), key+g.pick("=", " = ")+g.v1Value(g.registry()))
		}
	}
	for range 2 + g.IntN(7) {
		g.v1Login(g.pick(npmrcs...), g.pick(g.place()+"/:", g.place()+"/:", g.place()+"/:", g.place()+"/:", g.place()+":", ""))
	}
	if g.oneIn(4) {
		g.add(g.pick(yarnrcs...), fmt.Sprintf("%q %q", g.place()+"/:_authToken", g.secret())) // which Yarn does not look at
	}
	if g.oneIn(10) {
		g.variables = append(g.variables, "npm_config__auth="+encode("me:"+g.secret()))
	}
}

func (g *generator) v1Login(file, prefix string) {
	switch g.IntN(5) {
	case 0, 1:
		g.add(file, prefix+"_authToken="+g.v1Value(g.secret()))
	case 2:
		g.add(file, prefix+"_auth="+g.v1Value(encode("me:"+g.secret())))
	case 3:
		g.add(file, prefix+"username=me")
		g.add(file, prefix+"_password="+g.v1Value(strings.TrimRight(encode(g.secret()), g.pick("", "="))))
	default:
		g.add(file, prefix+"always-auth="+g.pick("true", "true", "false"))
	}
}

func (g *generator) v1Value(text string) string {
	if g.oneIn(3) {
		text = "${" + g.variable(text) + "}"
	}
	return fmt.Sprintf(g.pick("%s", "%s", "%s", "%s", `"%s"`, "'%s'", "%s;comment", "%s # comment"), text)
}

func (g *generator) berry() {
	for _, file := range []string{".yarnrc.yml", "../.yarnrc.yml", "../home/.yarnrc.yml"} {
		if file == ".yarnrc.yml" || g.oneIn(2) {
			g.berryFile(file)
		}
	}
	if g.oneIn(6) {
		g.variables = append(g.variables, "YARN_NPM_REGISTRY_SERVER="+g.registry())
	}
	if g.oneIn(6) {
		g.variables = append(g.variables, "YARN_NPM_AUTH_TOKEN="+g.secret())
	}
	// Berry reads none of these, and Bun does.
	for range g.IntN(3) {
		file := g.pick(".npmrc", "../home/.npmrc")
		g.add(file, g.pick("registry=", "@"+g.scope()+":registry=")+g.pick(g.registries...))
		g.v1Login(file, g.place()+"/:")
	}
}

func (g *generator) berryFile(file string) {
	g.berryPlace(file, "", true)
	g.add(file, "npmScopes:")
	for _, scope := range g.Perm(4)[:1+g.IntN(3)] {
		g.add(file, fmt.Sprintf("  s%d:\n    npmPublishRegistry: https://example.com", scope))
		g.berryPlace(file, "    ", true)
	}
	g.add(file, "npmRegistries:\n  //example.com: {}")
	for _, i := range g.Perm(len(g.registries))[:g.IntN(3)] {
		key := strings.TrimPrefix(g.registries[i], g.pick("", "http:"))
		g.add(file, fmt.Sprintf("  %q:", key+strings.Repeat("/", i%2)))
		g.berryPlace(file, "    ", false)
		g.add(file, "    npmAlwaysAuth: "+fmt.Sprint(strings.Contains(g.files[file][strings.LastIndex(g.files[file], key):], "npmAuth")))
	}
}

// berryPlace adds the settings that the top of a file, a scope and a registry share.
func (g *generator) berryPlace(file, indent string, hasServer bool) {
	if hasServer && !g.oneIn(3) {
		g.add(file, fmt.Sprintf("%snpmRegistryServer: %q", indent, g.berryValue(g.registry())))
	}
	hasToken := g.oneIn(2)
	if hasToken {
		g.add(file, fmt.Sprintf("%snpmAuthToken: %q", indent, g.berryValue(g.secret())))
	} else if hasServer && g.oneIn(6) {
		g.add(file, indent+`npmAuthToken: "${NOT_SET:-}"`)
	}
	if g.oneIn(4) {
		password := g.secret()
		ident := g.pick("me:"+g.berryValue(password), g.berryValue("me:"+password), g.berryValue(encode("me:"+password)))
		g.add(file, fmt.Sprintf("%snpmAuthIdent: %q", indent, ident))
	}
	if hasServer && hasToken && g.oneIn(2) {
		g.add(file, indent+"npmAlwaysAuth: true")
	}
}

func (g *generator) berryValue(text string) string {
	switch g.IntN(10) {
	case 0, 1, 2:
		return "${" + g.variable(text) + "}"
	case 3:
		return "${NOT_SET:-${" + g.variable(text) + ":-}}"
	case 4:
		return "${NOT_SET-" + text + "}"
	case 5:
		name := fmt.Sprintf("FROM_FILE_%d", len(g.files[".env.yarn"]))
		g.add(".env.yarn", name+"="+fmt.Sprintf(g.pick("%s", `"%s"`, "%s # comment"), text))
		return "${" + name + "}"
	}
	return text
}
