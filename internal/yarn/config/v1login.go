package config

import (
	"cmp"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/internal/npm/specifier"
)

// login follows Yarn, which takes logins from npm's table only. It sends the login of a package's registry to the URLs
// under that registry, and to those that have a login of their own, if the package has a scope or always-auth is set.
//
// We differ in one point. Where the URL is on another host than the registry, Yarn sends the registry's login there,
// and we send the one that is set for the URL.
func (s *v1) login(route *Route, u addr.Address, name string) *Login {
	// A login without an address is for the registries that the settings name, not for one from the command line.
	takesBare := !route.isMoved
	own := s.addressWithLogin(u)
	var ofRegistry *Login
	if route.hosts(u) {
		ofRegistry = s.loginOf(route.address, takesBare)
		if ofRegistry == nil && route.address == yarnsDefault {
			ofRegistry = s.loginOf(npmjs.URL(), takesBare)
		}
	}
	isAlways := s.forRegistry(route.address, "always-auth", true).isTruthy()
	isWanted := isAlways || specifier.Scope(name) != ""
	isUnderRegistry := startsLike(u, route.address)
	switch {
	case ofRegistry != nil && isWanted && (isUnderRegistry || own != ""):
		return ofRegistry.deliberate(isAlways)
	case isUnderRegistry && route.loginInURL() != nil:
		return route.loginInURL()
	case own != "" && isWanted && !route.hosts(u):
		return s.loginOf(own, false)
	case own != "":
		return cmp.Or(ofRegistry, s.loginOf(own, false)).withheld()
	}
	return ofRegistry.withheld()
}

// addressWithLogin returns the longest address above a URL for which a login is set, or "".
func (s *v1) addressWithLogin(u addr.Address) (longest string) {
	for _, r := range s.npm {
		end := strings.LastIndex(r.key, "/:_")
		if end < 0 || end < len(longest) {
			continue
		}
		address, option := r.key[:end+1], r.key[end+2:]
		if isLogin := option == "_authToken" || option == "_auth" || option == "_password"; isLogin && startsLike(u, address) {
			longest = address
		}
	}
	return longest
}

// loginOf returns the login of a registry, or nil. A token wins even if it is the one without an address.
func (s *v1) loginOf(registry string, takesBare bool) *Login {
	if token := s.forRegistry(registry, "_authToken", takesBare); token.isTruthy() {
		return tokenLogin(token)
	}
	if auth := s.forRegistry(registry, "_auth", takesBare); auth.isTruthy() {
		return encodedLogin(auth)
	}
	user, password := s.forRegistry(registry, "username", takesBare), s.forRegistry(registry, "_password", takesBare)
	if !user.isTruthy() || !password.isTruthy() {
		return nil
	}
	password.unset = cmp.Or(user.unset, password.unset)
	login := newLogin(npmrc.Basic(user.text+":"+npmrc.DecodePassword(password.text)), password)
	if name := variable(password.template); name != "" && isShareable(user) {
		login.Variables.Username, login.Variables.EncodedPasswordVariable = user.template, name
	}
	return login
}

// forRegistry returns an option that is set for exactly this registry, with or without its scheme and a final "registry/".
// Unlike npm, Yarn does not look at the addresses above it.
func (s *v1) forRegistry(registry, option string, takesBare bool) value {
	registry = strings.TrimSuffix(registry, "/") + "/"
	_, schemeless, _ := strings.Cut(registry, "//")
	schemeless = "//" + schemeless
	for _, address := range []string{registry, schemeless, withoutRegistry(schemeless), withoutRegistry(registry)} {
		if v := s.npm.get(address + ":" + option); v.isTruthy() {
			return v
		}
	}
	if takesBare {
		return s.npm.get(option)
	}
	return value{}
}

func withoutRegistry(address string) string {
	return strings.TrimSuffix(strings.TrimSuffix(address, "registry/"), "/") + "/"
}
