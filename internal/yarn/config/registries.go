package config

import (
	"cmp"
	"encoding/base64"
	"net"
	"net/url"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
)

// Route names the registry of a scope, or of all packages if Scope is "".
type Route struct {
	Scope string
	// URL has no credentials and no final slash. It is "" for the default registry.
	URL string
	set value
}

// Login is the credentials for the URLs under one address.
type Login struct {
	// Authorization is the header's value. It is "" if the variable Unset has no value.
	Authorization, Unset string
	// TokenVariable is the environment variable that holds its token, if one does.
	TokenVariable string

	host, path, scope string
	bunReads          bool
}

// Bare returns a registry's address without credentials and final slash, and "" for the default registry.
func Bare(registry string) string {
	if scheme, rest, ok := strings.Cut(registry, "://"); ok {
		authority, _, _ := strings.Cut(rest, "/")
		registry = scheme + "://" + rest[strings.LastIndexByte(authority, '@')+1:]
	}
	if npmjs.Is(registry) {
		return ""
	}
	return strings.TrimRight(registry, "/")
}

// addRoute adds a registry unless it is unset, with the credentials in its URL.
func (c *Config) addRoute(scope string, set value) {
	if set.text == "" && set.unset == "" {
		return
	}
	c.Routes = append(c.Routes, Route{Scope: scope, URL: Bare(set.text), set: set})
	if u, err := url.Parse(set.text); err == nil && u.User != nil {
		password, _ := u.User.Password()
		c.addLogin(set.text, "", basic(u.User.Username()+":"+password), value{text: "set", origin: set.origin})
	}
}

func basic(userAndPassword string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(userAndPassword))
}

// addLogin adds credentials for a registry's URL or its "//host/path", unless they are unset.
func (c *Config) addLogin(registry, scope, authorization string, set value) {
	if strings.HasPrefix(registry, "//") {
		registry = "https:" + registry
	}
	u, err := url.Parse(cmp.Or(Bare(registry), npmjs.URL()))
	if err != nil || set.text == "" && set.variable == "" && set.unset == "" {
		return
	}
	login := Login{Unset: set.unset, scope: scope, bunReads: set.bunReads}
	login.host, login.path = place(u)
	if set.text != "" && set.unset == "" {
		login.Authorization = authorization
	}
	if strings.HasPrefix(authorization, "Bearer ") {
		login.TokenVariable = set.variable
	}
	c.Logins = append(c.Logins, login)
}

// place returns a URL's host with any unusual port, and its clean path with a final slash.
func place(u *url.URL) (host, dir string) {
	host = strings.ToLower(u.Host)
	if port := u.Port(); port == "443" && u.Scheme == "https" || port == "80" && u.Scheme == "http" {
		host = strings.TrimSuffix(host, ":"+port)
	}
	return host, strings.TrimSuffix(path.Clean("/"+u.Path), "/") + "/"
}

// Route returns the route that is set for exactly this scope, or nil.
func (c *Config) Route(scope string) *Route {
	if i := slices.IndexFunc(c.Routes, func(r Route) bool { return r.Scope == scope }); i >= 0 {
		return &c.Routes[i]
	}
	return nil
}

// Registry returns the URL of the registry for packages without a scope of their own.
func (c *Config) Registry() string {
	if route := c.Route(""); route != nil {
		return route.URL
	}
	return ""
}

func (c *Config) checkRoutes() error {
	var faults diag.Errors
	for i, route := range c.Routes {
		switch u, err := url.Parse(route.set.text); {
		case c.Route(route.Scope) != &c.Routes[i]:
		case route.set.unset != "":
			faults = append(faults, diag.Errorf(route.set.Source, "set the variable", "a registry's address needs the environment variable %s, which is not set", route.set.unset))
		case textfile.HasLegacy(route.set.text):
			faults = append(faults, textfile.LegacyError(route.set.Source, "the address of a registry"))
		case err != nil || u.Host == "" || !specifier.IsHTTP(route.set.text):
			faults = append(faults, diag.Errorf(route.set.Source, "correct the setting", "the registry %q is not an http or https URL", route.set.text))
		}
	}
	return faults.Err()
}

// Login returns the credentials for a request about the named package, or nil.
// They are sent only under the address they were set for, and unencrypted only
// to this machine or to a registry that is itself set with http.
func (c *Config) Login(u *url.URL, name string) *Login {
	host, dir := place(u)
	scope := specifier.Scope(name)
	if u.Scheme != "https" && !c.allowsHTTP(u) || scope == "" && npmjs.Is("https://"+host) {
		return nil
	}
	var best *Login
	for i := range c.Logins {
		l := &c.Logins[i]
		if l.host == host && strings.HasPrefix(dir, l.path) && (l.scope == "" || l.scope == scope) && (best == nil || l.outranks(best)) {
			best = l
		}
	}
	return best
}

func (l *Login) outranks(other *Login) bool {
	usable := func(l *Login) int { return min(len(l.Authorization), 1) }
	return cmp.Or(usable(l)-usable(other), len(l.scope)-len(other.scope), len(l.path)-len(other.path)) > 0
}

func (c *Config) allowsHTTP(u *url.URL) bool {
	return u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback() ||
		slices.ContainsFunc(c.Routes, func(r Route) bool { return strings.HasPrefix(r.URL+"/", "http://"+u.Host+"/") })
}
