package config

import (
	"errors"
	"net/url"
	"path"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
)

// A Relocation reads the addresses under From as under To. Neither has a final slash.
type Relocation struct{ From, To string }

// Relocations are the values of --relocate. The longest From that fits an address applies.
type Relocations []Relocation

// ParseRelocation reads FROM=TO, where TO may be "default". Its errors do not repeat the text, which may hold a token.
func ParseRelocation(text string) (Relocation, error) {
	from, to, _ := strings.Cut(text, "=")
	if to == "default" {
		to = npmjs.URL()
	}
	for _, address := range []string{from, to} {
		u, err := url.Parse(address)
		if err != nil || u.Host == "" || !specifier.IsHTTP(address) {
			return Relocation{}, errors.New(`--relocate needs FROM=TO, where both are http or https URLs or TO is "default"`)
		}
		if u.User != nil {
			return Relocation{}, errors.New("--relocate takes no login in a URL; put it into Yarn's settings")
		}
	}
	return Relocation{strings.TrimRight(from, "/"), strings.TrimRight(to, "/")}, nil
}

// find returns the relocation for an address, and the part of the address that stays. A login in the address does not.
func (list Relocations) find(address string) (best *Relocation, kept string) {
	if len(list) == 0 {
		return nil, ""
	}
	address = strings.Replace(secret.Hide(address), "//"+secret.Mask+"@", "//", 1)
	for i, r := range list {
		// Where To is below From, a later stage must not move an address again.
		if _, isMoved := addr.Under(address, r.To); isMoved && strings.HasPrefix(r.To, r.From) {
			continue
		}
		if rest, ok := addr.Under(address, r.From); ok && (best == nil || len(r.From) > len(best.From)) {
			best, kept = &list[i], rest
		}
	}
	return best, kept
}

// Apply returns the address after the relocation, if there is one for it.
func (list Relocations) Apply(address string) string {
	if r, kept := list.find(address); r != nil {
		return r.To + kept
	}
	return address
}

// ApplyToPackage is Apply for the tarball of a registry's package. Some mirrors lay their files out in a way of
// their own, which the new registry does not share, so the tarball then gets the usual path.
func (list Relocations) ApplyToPackage(address, name, version string) string {
	r, kept := list.find(address)
	if r == nil {
		return address
	}
	if npmjs.Is(r.To) {
		return specifier.TarballURL(r.To, name, version)
	}
	file, _, _ := strings.Cut(specifier.Unescape(kept), "?")
	if base, _, isOwnLayout := strings.Cut(file, "/"+name+"/download/"); isOwnLayout && path.Ext(file) == ".tgz" {
		return specifier.TarballURL(r.To+base, name, version)
	}
	return r.To + kept
}

// relocate returns the route with its address relocated.
func (c *Config) relocate(route *Route) *Route {
	committed := route.committed
	if r, kept := c.relocations.find(route.URL); r != nil {
		if npmjs.Is(r.To) {
			kept = ""
		}
		route = route.moveTo(literal(r.To+kept, route.set.origin))
		route.isRelocated = true
	}
	if committed != nil {
		route.committed = c.relocate(committed)
	}
	return route
}
