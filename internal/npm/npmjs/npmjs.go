// Package npmjs recognises the default npm registry.
package npmjs

import (
	"strings"
	"sync"

	"github.com/git-pkgs/purl"
)

// URL returns the default registry's address, without a final slash.
var URL = sync.OnceValue(func() string { return strings.TrimSuffix(purl.DefaultRegistry("npm"), "/") })

// Hosts reports whether a URL is on a host for which Is holds.
func Hosts(address string) bool {
	_, rest, _ := strings.Cut(address, "://")
	host, _, _ := strings.Cut(rest, "/")
	return Is(address[:len(address)-len(rest)+len(host)])
}

// Is reports whether a registry's address is the default registry or Yarn's
// mirror of it, over https or http.
func Is(registry string) bool {
	_, host, _ := strings.Cut(strings.TrimSuffix(registry, "/"), "://")
	return strings.HasSuffix(host, ".yarnpkg.com") && !strings.ContainsAny(host, "/@:?#") || host == strings.TrimPrefix(URL(), "https://")
}
