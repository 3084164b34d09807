package config

import (
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/secret"
)

// Some registries take the token in the address's path, and a variable may put anything there. So an address has two
// forms: the real one for requests, and a concealed one for all that is printed or kept.

// conceal returns the Shown of a route.
func (r *Route) conceal() string {
	if r.URL == "" {
		return ""
	}
	shown := strings.TrimRight(r.set.template, "/")
	if strings.Contains(shown, "://") {
		shown = Bare(shown)
	}
	tokens := secret.Tokens(shown)
	switch {
	case r.set.inRepository || len(tokens) == 0: // what is committed is no news to anyone who gets bun.lock
		return shown
	case r.set.isVariable():
		return "${" + strings.TrimPrefix(r.set.File, "$") + "}"
	}
	return replaceParts(shown, tokens, secret.Mask)
}

// replaceParts replaces whole parts of an address's path.
func replaceParts(address string, parts []string, by string) string {
	address += "/"
	for _, part := range parts {
		address = strings.ReplaceAll(address, "/"+part+"/", "/"+by+"/")
	}
	return strings.TrimSuffix(address, "/")
}

// IsConcealed reports whether the address holds something that must not be written down.
func (r *Route) IsConcealed() bool { return r.Shown != r.URL }

// HasToken reports whether what is concealed may be a token, and not just a host or a short name.
func (r *Route) HasToken() bool { return r.IsConcealed() && len(r.privateParts()) > 0 }

// privateParts returns the parts of a concealed address's path that may turn up in other addresses of the registry too.
func (r *Route) privateParts() (parts []string) {
	const shortestToken = 6
	if !strings.Contains(r.Shown, "://") { // a variable holds all of it, also such words as "npm"
		return secret.Tokens(r.URL)
	}
	for _, part := range strings.Split(r.URL, "/")[3:] {
		if len(part) >= shortestToken && !strings.Contains(r.Shown+"/", "/"+part+"/") {
			parts = append(parts, part)
		}
	}
	return parts
}

// Conceal returns an address of the named package as records, the cache and bun.lock may have it.
func (c *Config) Conceal(address, name string) string {
	own := c.Route(name)
	if rest, ok := addr.Under(address, own.URL); ok && own.IsConcealed() {
		return own.Shown + rest
	}
	// Of another scope's registry only a token is private, since Bun needs the rest to find this package.
	for _, route := range c.Routes {
		if rest, ok := addr.Under(address, route.URL); ok && route.HasToken() {
			return route.Shown + rest
		}
	}
	for _, route := range c.Routes {
		if route.isConcealedOnHostOf(address) {
			address = replaceParts(address, route.privateParts(), secret.Mask)
		}
	}
	return address
}

// Reveal undoes Conceal. It reports false if the settings no longer have what is missing from the address.
func (c *Config) Reveal(address string) (string, bool) {
	if !secret.IsConcealed(address) {
		return address, true
	}
	for _, route := range c.Routes {
		if rest, ok := addr.Under(address, route.Shown); ok && route.IsConcealed() {
			return route.URL + rest, true
		}
	}
	for _, route := range c.Routes {
		if !route.isConcealedOnHostOf(address) {
			continue
		}
		if parts := route.privateParts(); len(parts) == 1 {
			address = replaceParts(address, []string{secret.Mask}, parts[0])
		}
	}
	return address, !secret.IsConcealed(address)
}

func (r *Route) isConcealedOnHostOf(address string) bool {
	return r.IsConcealed() && addr.Parse(address).HasOriginOf(addr.Parse(r.URL))
}
