package specifier

import (
	"path"
	"strings"
)

// TarballURL returns where registries usually keep a version. registry has no final slash.
func TarballURL(registry, name, version string) string {
	return registry + "/" + name + "/-/" + path.Base(name) + "-" + version + ".tgz"
}

// Tarball is what a URL of the usual form says about its package.
type Tarball struct{ Registry, Name, Version string }

// ParseTarballURL reads REGISTRY/NAME/-/NAME-VERSION.tgz. A scope may be
// escaped, or repeated before the file name as Artifactory does it.
func ParseTarballURL(address string) (t Tarball, ok bool) {
	nameEnd := strings.LastIndex(address, "/-/")
	stem, isTarball := strings.CutSuffix(address, ".tgz")
	if nameEnd < 0 || !isTarball || !IsHTTP(address) {
		return t, false
	}
	registryEnd := slashBeforeName(address[:nameEnd])
	if registryEnd < len("http://x") {
		return t, false
	}
	t = Tarball{Registry: address[:registryEnd], Name: Unescape(address[registryEnd+1 : nameEnd])}
	afterName, hasName := strings.CutPrefix(path.Base(Unescape(stem[nameEnd:])), path.Base(t.Name))
	var hasHyphen bool
	t.Version, hasHyphen = strings.CutPrefix(afterName, "-")
	return t, hasName && hasHyphen
}

// slashBeforeName returns the offset of the slash before the package's name, with any scope, that ends a URL.
func slashBeforeName(address string) int {
	last := strings.LastIndexByte(address, '/')
	previous := strings.LastIndexByte(address[:max(last, 0)], '/')
	scope := address[previous+1:]
	if previous > 0 && (strings.HasPrefix(scope, "@") || strings.HasPrefix(scope, "%40")) {
		return previous
	}
	return last
}

// IsHTTP reports whether text is an http or https URL.
func IsHTTP(text string) bool {
	return strings.HasPrefix(text, "https://") || strings.HasPrefix(text, "http://")
}
