// Package npmjs recognises the default npm registry.
package npmjs

import (
	"strings"
	"sync"

	"yarn2bun/internal/base/addr"

	"github.com/git-pkgs/purl"
)

// URL returns the default registry's address, without a final slash.
// The first call makes the library decode its whole table, which takes most of a millisecond.
var URL = sync.OnceValue(func() string { return strings.TrimSuffix(purl.DefaultRegistry("npm"), "/") })

// Hosts reports whether a URL is on a host for which Is holds.
func Hosts(address string) bool { return isDefaultHost(addr.Parse(address)) }

// Is reports whether a registry's address is the default registry or Yarn's
// mirror of it, over https or http.
func Is(registry string) bool {
	a := addr.Parse(registry)
	return (a.Rest == "" || a.Rest == "/") && isDefaultHost(a)
}

func isDefaultHost(a addr.Address) bool {
	host := a.Host
	switch {
	case a.Scheme == "" || a.Login != "":
		return false
	case strings.HasSuffix(host, ".yarnpkg.com"):
		return !strings.Contains(host, ":")
	}
	// The first test spares a project with a registry of its own the cost of URL.
	return strings.Contains(host, "npmjs") && host == strings.TrimPrefix(URL(), "https://")
}
