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
	cut := strings.LastIndex(address, "/-/")
	file, isTarball := strings.CutSuffix(address, ".tgz")
	if cut < 0 || !isTarball || !IsHTTP(address) {
		return t, false
	}
	before := address[:cut]
	start := strings.LastIndexByte(before, '/')
	if scope := strings.LastIndexByte(before[:max(start, 0)], '/'); scope > 0 && (before[scope+1] == '@' || strings.HasPrefix(before[scope+1:], "%40")) {
		start = scope
	}
	if start < len("http://x") {
		return t, false
	}
	t = Tarball{Registry: before[:start], Name: Unescape(before[start+1:])}
	version, ok := strings.CutPrefix(path.Base(Unescape(file[cut:])), path.Base(t.Name))
	t.Version = strings.TrimPrefix(version, "-")
	return t, ok && t.Version != version
}
