// Package npmjs recognises the default npm registry.
package npmjs

import (
	"strings"
	"sync"

	"github.com/git-pkgs/purl"
)

// URL returns the default registry's address, without a final slash.
var URL = sync.OnceValue(func() string { return strings.TrimSuffix(purl.DefaultRegistry("npm"), "/") })

// Is reports whether a registry's address is the default registry or Yarn's
// mirror of it, over https or http.
func Is(registry string) bool {
	_, host, _ := strings.Cut(strings.TrimSuffix(registry, "/"), "://")
	if strings.ContainsAny(host, "/@:?#") {
		return false
	}
	return strings.HasSuffix(host, ".yarnpkg.com") || host == strings.TrimPrefix(URL(), "https://")
}
