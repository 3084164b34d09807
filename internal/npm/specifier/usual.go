package specifier

import (
	"strings"

	"yarn2bun/internal/base/addr"
)

// IsUsualTarball reports whether an address is where a registry usually keeps the tarballs of a package, so that
// TarballURL names the same file. The registry may be any text, such as one with a variable in it.
func IsUsualTarball(address, registry, name string) bool {
	rest, isUnder := addr.Under(address, registry)
	return isUnder && strings.HasPrefix(Unescape(rest), "/"+name+"/-/") && strings.HasSuffix(rest, ".tgz")
}
