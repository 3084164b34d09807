package config

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

// Berry is what .yarnrc.yml says about the project's dependencies.
type Berry struct {
	IgnoresWorkspaces bool
	Catalogs          []model.Catalog
	Extensions        []model.Extension
	// NodeLinker is "" for Berry's default, Plug'n'Play.
	NodeLinker     string
	LimitsHoisting bool
	Plugins        []Plugin
}

// A section is one mapping of Berry's settings, in each file that has it, the nearest first.
type section []layer

type layer struct {
	mapping *yaml.Node
	origin
}

// berryVariables are the settings that we also take from YARN_* variables.
var berryVariables = []string{
	"npmRegistryServer", "npmAuthToken", "npmAuthIdent", "enableTransparentWorkspaces", "nodeLinker", "cacheFolder",
	"globalFolder", "httpProxy", "httpsProxy", "httpsCaFilePath", "caFilePath", "enableStrictSsl",
	"enableScripts", "npmMinimalAgeGate", "defaultSemverRangePrefix",
}

func loadBerry(root string) (section, error) {
	var top section
	for _, key := range berryVariables {
		name := "YARN_"
		for _, r := range key {
			if unicode.IsUpper(r) {
				name += "_"
			}
			name += string(unicode.ToUpper(r))
		}
		if text := os.Getenv(name); text != "" {
			from := origin{Source: model.Source{File: "$" + name}, dir: root}
			top = append(top, layer{&yaml.Node{Content: []*yaml.Node{{Value: key}, {Value: text}}}, from})
		}
	}
	err := eachFile(root, cmp.Or(os.Getenv("YARN_RC_FILENAME"), ".yarnrc.yml"), func(text string, from origin) error {
		mapping, err := parseYAML(text, from.Source)
		if mapping != nil {
			top = append(top, layer{mapping, from})
		}
		return err
	})
	return top, err
}

func parseYAML(text string, at model.Source) (*yaml.Node, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(textfile.ReplaceLegacy(text)), &document); err != nil {
		reason := strings.TrimPrefix(err.Error(), "yaml: ")
		if n, _ := fmt.Sscanf(reason, "line %d:", &at.Line); n == 1 {
			_, reason, _ = strings.Cut(reason, ": ")
		}
		return nil, diag.Errorf(at, "correct the file", "not valid YAML: %s", reason)
	}
	if len(document.Content) == 0 || document.Content[0].Tag == "!!null" {
		return nil, nil
	} else if document.Content[0].Kind != yaml.MappingNode {
		at.Line = document.Content[0].Line
		return nil, diag.Errorf(at, "correct the file", "expected settings of the form `name: value`")
	}
	return document.Content[0], nil
}

// nodes returns the value of a key in each layer that has it.
func (s section) nodes(key string) (found section) {
	for _, l := range s {
		for i := len(l.mapping.Content) - 2; i >= 0; i -= 2 {
			if node := l.mapping.Content[i+1]; l.mapping.Content[i].Value == key {
				found = append(found, layer{cmp.Or(node.Alias, node), l.origin})
				break
			}
		}
	}
	return found
}

// sourceOf returns where the nearest file has a key.
func (s section) sourceOf(key string) model.Source {
	for _, l := range s {
		for i := 0; i+1 < len(l.mapping.Content); i += 2 {
			if node := l.mapping.Content[i]; node.Value == key {
				return model.Source{File: l.File, Line: node.Line}
			}
		}
	}
	return model.Source{}
}

func (s section) section(key string) section {
	return slices.DeleteFunc(s.nodes(key), func(l layer) bool { return l.mapping.Kind != yaml.MappingNode })
}

func (s section) get(key string) value {
	for _, l := range s.nodes(key) {
		if l.Line = l.mapping.Line; l.mapping.Tag != "!!null" {
			return expand(l.mapping.Value, l.origin)
		}
	}
	return value{}
}

func (s section) path(key string) string {
	v := s.get(key)
	return v.path(v.text)
}

func (s section) isOff(key string) bool { return s.get(key).text == "false" || s.get(key).text == "0" }

func (s section) keys() (keys []string) {
	seen := map[string]bool{}
	for _, l := range s {
		for i := 0; i+1 < len(l.mapping.Content); i += 2 {
			if key := l.mapping.Content[i].Value; !seen[key] {
				keys, seen[key] = append(keys, key), true
			}
		}
	}
	return keys
}

func (s section) pairs() (list model.Pairs) {
	for _, key := range s.keys() {
		list = append(list, model.Pair{Name: key, Value: secret.Hide(s.get(key).text)})
	}
	return list
}

// apply fills in what c still lacks.
func (s section) apply(c *Config) {
	server := s.get("npmRegistryServer")
	c.addRoute("", server)
	scopes, registries := s.section("npmScopes"), s.section("npmRegistries")
	for _, name := range scopes.keys() {
		scope, own := "@"+strings.TrimPrefix(name, "@"), scopes.section(name)
		c.addRoute(scope, own.get("npmRegistryServer"))
		own.addLogin(c, cmp.Or(own.get("npmRegistryServer").text, server.text), scope)
	}
	for _, address := range registries.keys() {
		registries.section(address).addLogin(c, expand(address, origin{}).text, "")
	}
	s.addLogin(c, server.text, "")
	c.Proxy = cmp.Or(c.Proxy, s.get("httpProxy").text)
	c.HTTPSProxy = cmp.Or(c.HTTPSProxy, s.get("httpsProxy").text)
	c.CAFiles = appendSet(c.CAFiles, cmp.Or(s.path("httpsCaFilePath"), s.path("caFilePath")))
	c.Insecure = c.Insecure || s.isOff("enableStrictSsl")
}

func (s section) addLogin(c *Config, registry, scope string) {
	token, ident := s.get("npmAuthToken"), s.get("npmAuthIdent")
	c.addLogin(registry, scope, "Bearer "+token.text, token)
	if strings.Contains(ident.text, ":") {
		c.addLogin(registry, scope, basic(ident.text), ident)
	} else {
		c.addLogin(registry, scope, "Basic "+ident.text, ident)
	}
}

func (s section) project() Berry {
	limits := s.get("nmHoistingLimits").text
	b := Berry{
		IgnoresWorkspaces: s.isOff("enableTransparentWorkspaces"),
		NodeLinker:        s.get("nodeLinker").text,
		LimitsHoisting:    limits != "" && limits != "none",
		Plugins:           s.plugins(),
	}
	if ranges := s.section("catalog").pairs(); len(ranges) > 0 {
		b.Catalogs = append(b.Catalogs, model.Catalog{Ranges: ranges})
	}
	catalogs, extensions := s.section("catalogs"), s.section("packageExtensions")
	for _, name := range catalogs.keys() {
		b.Catalogs = append(b.Catalogs, model.Catalog{Name: name, Ranges: catalogs.section(name).pairs()})
	}
	for _, selector := range extensions.keys() {
		extension := extensions.section(selector).extension(selector)
		extension.Source = extensions.sourceOf(selector)
		b.Extensions = append(b.Extensions, extension)
	}
	return b
}

// checkText refuses unreadable bytes in what gets copied to package.json.
func (b Berry) checkText() error {
	isUnreadable := func(p model.Pair) bool { return textfile.HasLegacy(p.Name + p.Value) }
	for _, e := range b.Extensions {
		if slices.ContainsFunc(slices.Concat(e.Dependencies, e.PeerDependencies, model.Pairs{{Name: e.Selector}}), isUnreadable) {
			return textfile.LegacyError(e.Source, "an item of packageExtensions")
		}
	}
	for _, c := range b.Catalogs {
		if slices.ContainsFunc(c.Ranges, isUnreadable) || textfile.HasLegacy(c.Name) {
			return textfile.LegacyError(model.Source{File: ".yarnrc.yml"}, "a catalog")
		}
	}
	return nil
}

func (s section) extension(selector string) model.Extension {
	e := model.Extension{Selector: selector}
	e.Dependencies = s.section("dependencies").pairs()
	e.PeerDependencies = s.section("peerDependencies").pairs()
	marks := s.section("peerDependenciesMeta")
	for _, name := range marks.keys() {
		if marks.section(name).get("optional").text == "true" {
			e.OptionalPeers = append(e.OptionalPeers, name)
		}
	}
	return e
}
