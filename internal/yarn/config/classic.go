package config

import (
	"cmp"
	"encoding/base64"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// classic is the flat settings of .npmrc, .yarnrc and their variables, the strongest first.
type classic []setting

type setting struct {
	key string
	value
}

func loadClassic(root string) (classic, error) {
	var all classic
	all.addEnvironment("npm_config_", root)
	all.addEnvironment("yarn_", root)
	if err := eachFile(root, ".npmrc", all.addNpmrc); err != nil {
		return nil, err
	}
	if path := all.get("userconfig").text; path != "" {
		from := origin{dir: filepath.Dir(path)}
		from.File = path
		if err := readFile(path, from, all.addNpmrc); err != nil {
			return nil, err
		}
	}
	err := eachFile(root, ".yarnrc", all.addYarnrc)
	return all, err
}

func (s *classic) addEnvironment(prefix, root string) {
	for _, variable := range os.Environ() {
		name, text, _ := strings.Cut(variable, "=")
		if len(name) <= len(prefix) || !strings.EqualFold(name[:len(prefix)], prefix) {
			continue
		}
		key := name[len(prefix):]
		if !strings.HasPrefix(key, "//") {
			key = strings.ToLower(key[:1] + strings.ReplaceAll(key[1:], "_", "-"))
		}
		from := origin{dir: root, bunReads: prefix == "npm_config_", isNpm: prefix == "npm_config_"}
		from.File = "$" + name
		*s = append(*s, setting{key, value{text: text, origin: from}})
	}
}

// addLines adds a file's settings. Within a file, the last of a key wins.
func (s *classic) addLines(text string, from origin, split func(line string) (key, raw string)) {
	start := len(*s)
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
		from.Line++
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' && line[0] != ';' {
			key, raw := split(line)
			*s = append(*s, setting{expand(unquote(key), from).text, expand(unquote(raw), from)})
		}
	}
	slices.Reverse((*s)[start:])
}

func (s *classic) addNpmrc(text string, from origin) error {
	from.isNpm = true
	s.addLines(text, from, func(line string) (key, raw string) {
		key, raw, _ = strings.Cut(line, "=")
		return key, raw
	})
	return nil
}

func (s *classic) addYarnrc(text string, from origin) error {
	s.addLines(text, from, func(line string) (key, raw string) {
		key, raw, _ = strings.Cut(line, " ")
		key = strings.TrimPrefix(strings.TrimPrefix(strings.TrimSuffix(key, ":"), "--"), "install.")
		return key, raw
	})
	return nil
}

// unquote returns a quoted string's content, or a bare one without its comment.
func unquote(text string) string {
	text = strings.TrimSpace(text)
	if text != "" && (text[0] == '"' || text[0] == '\'') {
		if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
			plain, _ := strconv.Unquote(quoted)
			return plain
		}
		plain, _, _ := strings.Cut(text[1:], text[:1])
		return plain
	}
	for _, comment := range []string{" #", " ;"} {
		text, _, _ = strings.Cut(text, comment)
	}
	return strings.TrimSpace(text)
}

func (s classic) get(key string) value {
	if i := slices.IndexFunc(s, func(one setting) bool { return strings.EqualFold(one.key, key) }); i >= 0 {
		return s[i].value
	}
	return value{}
}

func (s classic) path(key string) string {
	v := s.get(key)
	if v.text == "false" {
		return ""
	}
	return v.path(v.text)
}

// apply fills in what c still lacks.
func (s classic) apply(c *Config) {
	// Where Berry names a registry for all packages, it takes no scope from these files.
	berryRoutesAll := c.Route("") != nil
	for _, one := range s {
		if scope, ok := strings.CutSuffix(one.key, ":registry"); ok && strings.HasPrefix(scope, "@") {
			if berryRoutesAll && c.Route(scope) == nil {
				c.Routes = append(c.Routes, Route{Scope: scope, URL: c.Registry(), set: c.Route("").set})
			}
			c.addRoute(scope, one.value)
		} else if one.key == "registry" {
			c.addRoute("", one.value)
		}
	}
	for _, one := range s {
		s.addLogin(c, one)
		if one.key == "ca" || one.key == "ca[]" {
			c.CA += strings.ReplaceAll(one.text, `\n`, "\n") + "\n"
		}
	}
	c.Proxy = cmp.Or(c.Proxy, s.proxy("proxy"), s.proxy("http-proxy"))
	c.HTTPSProxy = cmp.Or(c.HTTPSProxy, s.proxy("https-proxy"), s.proxy("proxy"))
	c.NoProxy = cmp.Or(s.get("noproxy").text, s.get("no-proxy").text)
	c.CAFiles = appendSet(c.CAFiles, s.path("cafile"))
	c.Insecure = c.Insecure || s.get("strict-ssl").text == "false"
}

func (s classic) proxy(key string) string {
	if text := s.get(key).text; text != "false" && text != "null" {
		return text
	}
	return ""
}

// addLogin takes "//host/path/:_authToken" and the like. Without an address, or
// with a scope in its place, the key is for the registry that these files set.
func (s classic) addLogin(c *Config, one setting) {
	prefix := one.key[:strings.LastIndexByte(one.key, ':')+1]
	registry, scope := strings.TrimSuffix(prefix, ":"), ""
	if !strings.HasPrefix(registry, "//") {
		registry, scope = s.get(prefix+"registry").text, registry
		if scope != "" && registry == "" {
			return
		}
	}
	switch strings.ToLower(one.key[len(prefix):]) {
	case "_authtoken":
		c.addLogin(registry, scope, "Bearer "+one.text, one.value)
	case "_auth":
		c.addLogin(registry, scope, "Basic "+one.text, one.value)
	case "_password":
		password, _ := base64.StdEncoding.DecodeString(one.text)
		c.addLogin(registry, scope, basic(s.get(prefix+"username").text+":"+string(password)), one.value)
	}
}

func appendSet(list []string, text string) []string {
	if text == "" {
		return list
	}
	return append(list, text)
}
