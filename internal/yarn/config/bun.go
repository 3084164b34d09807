package config

import (
	"cmp"
	"errors"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/pkg/model"
)

// Bun is what the project's bunfig.toml says.
type Bun struct {
	IgnoresWorkspaces bool
	// LegacyLine is the first line that is not UTF-8, or 0.
	LegacyLine int
	registries []model.Registry
}

func loadBun(root string) (b Bun, err error) {
	const name = "bunfig.toml"
	err = readFile(filepath.Join(root, name), origin{Source: model.Source{File: name}}, func(text string, from origin) error {
		var file struct {
			Install struct {
				LinkWorkspacePackages *bool
				// A registry is a URL, or a table with one.
				Registry any
				Scopes   map[string]any
			}
		}
		if err := toml.Unmarshal([]byte(textfile.ReplaceLegacy(text)), &file); err != nil {
			if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
				from.Line, _ = fault.Position()
			}
			return diag.Errorf(from.Source, "correct the file", "not valid TOML: %s", strings.TrimPrefix(err.Error(), "toml: "))
		}
		b.LegacyLine = textfile.FirstLegacyLine(text)
		b.IgnoresWorkspaces = file.Install.LinkWorkspacePackages != nil && !*file.Install.LinkWorkspacePackages
		b.addRegistry("", file.Install.Registry)
		for scope, registry := range file.Install.Scopes {
			b.addRegistry("@"+strings.TrimPrefix(scope, "@"), registry)
		}
		return nil
	})
	return b, err
}

func (b *Bun) addRegistry(scope string, setting any) {
	switch s := setting.(type) {
	case string:
		b.registries = append(b.registries, model.Registry{Scope: scope, URL: Bare(s), HasLogin: strings.Contains(s, "@")})
	case map[string]any:
		address, _ := s["url"].(string)
		b.registries = append(b.registries, model.Registry{Scope: scope, URL: Bare(address), HasLogin: len(s) > 1})
	}
}

// UnknownToBun returns the registries that the project sets for Yarn and that
// Bun would not use, or would use without the login that Yarn has.
func (c *Config) UnknownToBun() (list []model.Registry) {
	for i, route := range c.Routes {
		if c.Route(route.Scope) != &c.Routes[i] || !route.set.inProject {
			continue
		}
		yarn := model.Registry{Scope: route.Scope, URL: route.URL}
		if login := c.loginOf(route); login != nil {
			yarn.HasLogin, yarn.TokenVariable = true, login.TokenVariable
		}
		if bun := c.bunRegistry(route.Scope); bun.URL != yarn.URL || yarn.HasLogin && !bun.HasLogin {
			yarn.HasLogin, yarn.OnlyLogin = yarn.HasLogin && !c.bunLogsIn(route), bun.URL == yarn.URL
			list = append(list, yarn)
		}
	}
	return list
}

func (c *Config) loginOf(route Route) *Login {
	u, err := url.Parse(cmp.Or(route.URL, npmjs.URL()))
	if err != nil {
		return nil
	}
	return c.Login(u, route.Scope+"/any")
}

// bunLogsIn reports whether a file that Bun reads has credentials for the route's registry.
func (c *Config) bunLogsIn(route Route) bool {
	shared := Config{Routes: c.Routes, Logins: slices.DeleteFunc(slices.Clone(c.Logins), func(l Login) bool { return !l.bunReads })}
	return shared.loginOf(route) != nil
}

// bunRegistry returns where Bun looks for a scope.
func (c *Config) bunRegistry(scope string) model.Registry {
	if i := slices.IndexFunc(c.Bun.registries, func(r model.Registry) bool { return r.Scope == scope }); i >= 0 {
		registry := c.Bun.registries[i]
		registry.HasLogin = registry.HasLogin || c.bunLogsIn(Route{Scope: scope, URL: registry.URL})
		return registry
	}
	if i := slices.IndexFunc(c.Routes, func(r Route) bool { return r.Scope == scope && r.set.bunReads }); i >= 0 {
		return model.Registry{URL: c.Routes[i].URL, HasLogin: c.bunLogsIn(c.Routes[i])}
	}
	if scope != "" {
		return c.bunRegistry("")
	}
	return model.Registry{}
}
