// Package npmjs recognises the default npm registry.
package npmjs

import (
	"strings"
	"sync"

	"github.com/git-pkgs/purl"
)

// URL returns the default registry's address, without a final slash.
// The first call makes the library decode its whole table, which takes most of a millisecond.
var URL = sync.OnceValue(func() string { return strings.TrimSuffix(purl.DefaultRegistry("npm"), "/") })

// Hosts reports whether a URL is on a host for which Is holds.
func Hosts(address string) bool {
	_, rest, _ := strings.Cut(address, "://")
	host, _, _ := strings.Cut(rest, "/")
	return isDefaultHost(host)
}

// Is reports whether a registry's address is the default registry or Yarn's
// mirror of it, over https or http.
func Is(registry string) bool {
	_, host, _ := strings.Cut(strings.TrimSuffix(registry, "/"), "://")
	return isDefaultHost(host)
}

func isDefaultHost(host string) bool {
	if strings.HasSuffix(host, ".yarnpkg.com") {
		return !strings.ContainsAny(host, "/@:?#")
	}
	// The first test spares a project with a registry of its own the cost of URL.
	return strings.Contains(host, "npmjs") && host == strings.TrimPrefix(URL(), "https://")
}
