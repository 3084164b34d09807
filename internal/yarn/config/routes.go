package config

import (
	"cmp"
	"net/url"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Route names the registry of a scope, or of all other packages if Scope is "".
type Route struct {
	Scope string
	// URL has no credentials and no final slash. It is "" for the default registry. It may hold a token, so it is for requests only.
	URL string
	// Shown is the URL for records, messages and files: ${NAME} stands for what a variable put into it, and *** for a token.
	Shown string

	set value
	// address is the setting as Yarn spells it when it looks for the login.
	address string
	// isMoved means that the command line has put another host in place of the one that the settings name.
	isMoved     bool
	isForced    bool
	isRelocated bool
	// committed is set if this is one person's mirror. It is the route that the repository has.
	committed *Route
}

// Yarn's default is an alias of the default registry under Yarn's own domain. yarnsDefault stands for it.
const (
	yarnsDomain  = ".yarnpkg.com"
	yarnsDefault = "https://default" + yarnsDomain
)

// canonical returns an address, or a key that starts with one, with any host of Yarn's domain as in yarnsDefault.
func canonical(address string) string {
	scheme, rest, _ := strings.Cut(address, "//")
	host, _, _ := strings.Cut(rest, "/")
	if !strings.HasSuffix(host, yarnsDomain) || strings.Contains(host, "@") {
		return address
	}
	return scheme + strings.TrimPrefix(yarnsDefault, "https:") + rest[len(host):]
}

func newRoute(scope string, set value) *Route {
	route := &Route{Scope: scope, URL: Bare(set.text), set: set, address: canonical(cmp.Or(set.text, yarnsDefault))}
	route.Shown = route.conceal()
	return route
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

// isImplied reports whether no setting names the registry.
func (r *Route) isImplied() bool { return r.set.template == "" }

// Source returns where the registry is set. It is empty for the general registry if nothing sets that.
func (r *Route) Source() model.Source { return r.set.Source }

// InRepository reports whether a file that the whole team has sets the registry.
func (r *Route) InRepository() bool { return r.set.inRepository }

// IsForced reports whether the registry is that of --registry.
func (r *Route) IsForced() bool { return r.isForced }

// IsRelocated reports whether --relocate has changed the address.
func (r *Route) IsRelocated() bool { return r.isRelocated }

// Committed returns the route that bun.lock and bunfig.toml may name. That is r itself, unless r is one person's mirror.
func (r *Route) Committed() *Route {
	return cmp.Or(r.committed, r)
}

// Route returns the route of a package.
func (c *Config) Route(name string) *Route {
	if scope := specifier.Scope(name); scope != "" {
		for _, route := range c.Routes {
			if route.Scope == scope {
				return route
			}
		}
	}
	return c.Routes[0]
}

// setRoutes checks the routes of the settings, and applies the command line to them.
func (c *Config) setRoutes(routes []*Route, forced string) error {
	var faults diag.Errors
	for _, route := range routes {
		if forced != "" && (route.Scope == "" || route.isImplied()) {
			route = route.moveTo(literal(forced, origin{Source: model.Source{File: "--registry"}}))
			route.isForced = true
		} else if err := route.check(); err != nil {
			faults = append(faults, err)
			continue
		}
		route = c.relocate(route)
		if route.committed != nil && route.committed.check() != nil {
			route.committed = newRoute("", value{})
		}
		c.Routes = append(c.Routes, route)
	}
	slices.SortFunc(c.Routes, func(a, b *Route) int { return strings.Compare(a.Scope, b.Scope) })
	return faults.Err()
}

// moveTo returns the route with another address. The logins that name no address stay behind if the host changes.
func (r *Route) moveTo(set value) *Route {
	moved := newRoute(r.Scope, set)
	moved.isMoved = r.isMoved || !r.hosts(addr.Parse(npmjs.OrDefault(moved.URL)))
	return moved
}

func (r *Route) check() *diag.Error {
	at := r.set.Source
	u, err := url.Parse(r.set.text)
	isURL := err == nil && u.Host != "" && specifier.IsHTTP(r.set.text)
	switch {
	case r.set.unset != "":
		const format = "a registry's address needs the environment variable %s, which is not set"
		return diag.Errorf(at, "set the variable", format, r.set.unset)
	case r.set.text == "":
		return nil
	case textfile.HasLegacy(r.set.text):
		return textfile.LegacyError(at, "the address of a registry")
	case !isURL && strings.Contains(r.set.text, "@"), secret.Hide(r.URL) != r.URL:
		const remedy = "percent-encode the characters / ? # @ and % in its password, or move the login out of the address"
		return diag.Errorf(at, remedy, "the address of a registry is not an http or https URL")
	case !isURL && strings.Contains(r.set.text, "/"): // it is not shown, since it may have a token
		return diag.Errorf(at, "correct the setting", "the address of a registry is not an http or https URL")
	case !isURL:
		return diag.Errorf(at, "correct the setting", "the registry %q is not an http or https URL", r.set.template)
	}
	return nil
}

// hosts reports whether a URL is on the registry's host.
func (r *Route) hosts(u addr.Address) bool { return isSameHost(u, addr.Parse(r.address)) }

// startsLike is Yarn's test of whether a setting for an address applies to a URL. It is looser than addr.Under:
// it ignores the scheme, and does not ask that the address's path ends at a slash.
func startsLike(u addr.Address, address string) bool {
	base := addr.Parse(address)
	return isSameHost(u, base) && strings.HasPrefix(path.Clean("/"+u.Path()), path.Clean("/"+base.Path()))
}

// isSameHost compares hosts with their ports. We ask the default registry where Yarn asks its alias.
func isSameHost(u, base addr.Address) bool {
	if strings.HasSuffix(base.Host, yarnsDomain) {
		return npmjs.Is("https://" + u.Host)
	}
	return u.Host == base.Host && u.Host != ""
}
