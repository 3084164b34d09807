package config

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

const serverKey = "npmRegistryServer"

func (s *berry) routes() []*Route {
	routes := []*Route{s.generalRoute()}
	for _, name := range s.child("npmScopes").keys() {
		if strings.HasPrefix(name, "@") { // Berry never finds such a key
			continue
		}
		// A scope that has any setting but no server uses the default registry, not the general one.
		scope := s.item("npmScopes", name)
		route := newRoute("@"+name, scope.get(serverKey))
		if route.isImplied() {
			route.set.origin = scope.layers[0].origin
		}
		routes = append(routes, route)
	}
	return routes
}

// generalRoute also finds out whether the registry is one person's mirror.
// Berry's lockfile names no registry, so everyone may use another.
func (s *berry) generalRoute() *Route {
	route := newRoute("", s.get(serverKey))
	if !route.isImplied() && !route.set.inRepository {
		committed := section{env: s.env}
		for _, l := range s.layers {
			if l.inRepository {
				committed.layers = append(committed.layers, l)
			}
		}
		route.committed = newRoute("", committed.get(serverKey))
	}
	return route
}

// login follows Berry, which takes the first of three places: the scope if it has a login, the registry's item in
// npmRegistries if there is one, and the top of the file. It sends that login with every request about the package
// if the package has a scope or the same place has npmAlwaysAuth.
//
// We differ in one point. Berry sends the login to a tarball on any host, and we only to the registry's.
func (s *berry) login(route *Route, u addr.Address, name string) *Login {
	if !route.hosts(u) {
		return nil
	}
	scope := specifier.Scope(name)
	var ofScope *Login
	if scope != "" && !route.isMoved {
		ofScope = s.item("npmScopes", scope[1:]).loginHere()
	}
	if ofScope != nil && ofScope.isSet() {
		return ofScope.deliberate(true)
	}
	place := s.registryItem(route.address)
	if !place.exists() && !route.isMoved {
		place = s.section
	}
	login, isAlways := place.loginHere(), place.get("npmAlwaysAuth").isOn()
	switch {
	case login != nil && login.isSet() && (scope != "" || isAlways):
		return login.deliberate(isAlways)
	case startsLike(u, route.address) && route.loginInURL() != nil:
		return route.loginInURL()
	case scope != "" || isAlways:
		return cmp.Or(ofScope, login) // which only tells the variable that is empty
	}
	return login.withheld()
}

// registryItem returns the item of npmRegistries for exactly this address, with or without its scheme.
func (s *berry) registryItem(registry string) section {
	registry = strings.TrimSuffix(registry, "/")
	_, schemeless, _ := strings.Cut(registry, ":")
	keys := s.child("npmRegistries").keys()
	for _, wanted := range []string{registry, schemeless} {
		for _, key := range keys {
			if canonical(strings.TrimSuffix(key, "/")) == wanted {
				return s.item("npmRegistries", key)
			}
		}
	}
	return section{}
}

// loginHere returns the login that a section has, or nil. One whose variable is empty counts only if there is no other.
func (s section) loginHere() *Login {
	token, ident := s.get("npmAuthToken"), s.get("npmAuthIdent")
	switch {
	case token.text != "" || token.template != "" && ident.text == "":
		return tokenLogin(token)
	case strings.Contains(ident.text, ":") || strings.Contains(ident.template, ":"):
		return passwordLogin(ident)
	case ident.template != "":
		return encodedLogin(ident)
	}
	return nil
}

func (s *berry) network(u addr.Address) Network {
	// The longest pattern that matches the host wins, and the top of the file comes last.
	patterns := s.child("networkSettings").keys()
	slices.SortStableFunc(patterns, func(a, b string) int { return len(b) - len(a) })
	var places []section
	for _, pattern := range patterns {
		if hosts := glob.Picomatch.Parse(pattern); hosts.Matches(u.Hostname()) != hosts.Negated {
			places = append(places, s.item("networkSettings", pattern))
		}
	}
	get := func(keys ...string) value {
		for _, place := range append(places, s.section) {
			for _, key := range keys {
				if v := place.get(key); v.File != "" {
					return v
				}
			}
		}
		return value{}
	}
	n := Network{
		Proxy:           get(u.Scheme + "Proxy").setting(),
		CAFile:          get("httpsCaFilePath", "caFilePath").path(), // the second is the name before Yarn 4
		CertificateFile: get("httpsCertFilePath").path(),
		KeyFile:         get("httpsKeyFilePath").path(),
	}
	if strict := s.get("enableStrictSsl"); strict.isOff() {
		n.Insecure = strict.setting()
	}
	// Without networkSettings, a ban on all hosts only makes Yarn install from its cache. That is what --offline is for.
	if enabled := get("enableNetwork"); enabled.isOff() && len(patterns) > 0 {
		n.Forbidden = enabled.setting()
	}
	return n
}

func (s *berry) patience() Patience {
	return Patience{
		Timeout:          cmp.Or(duration(s.get("httpTimeout").text), time.Minute),
		Concurrency:      count(s.get("networkConcurrency").text),
		Retries:          count(s.get("httpRetry").text),
		UsualConcurrency: 50,
	}
}

// duration reads milliseconds, or a number with a unit from ms to w. It returns 0 for any other text.
func duration(text string) time.Duration {
	const day = 24 * time.Hour
	number := strings.TrimRight(text, "mshdw")
	units := map[string]time.Duration{
		"": time.Millisecond, "ms": time.Millisecond, "s": time.Second, "m": time.Minute, "h": time.Hour, "d": day, "w": 7 * day,
	}
	amount, err := strconv.ParseFloat(number, 64)
	if err != nil || !(amount > 0) {
		return 0
	}
	return time.Duration(min(amount*float64(units[text[len(number):]]), float64(7*day)))
}

// folders has both caches, since Berry fills the project's from the global one.
func (s *berry) folders(m machine) Folders {
	own := cmp.Or(s.get("cacheFolder").path().Text, filepath.Join(s.root, ".yarn", "cache"))
	global := cmp.Or(s.get("globalFolder").path().Text, m.berryGlobalFolder())
	return Folders{Dialect: model.Berry, Caches: []string{own, filepath.Join(global, "cache")}}
}
