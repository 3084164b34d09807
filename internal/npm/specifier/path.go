package specifier

import (
	"path"
	"path/filepath"
	"strings"
)

// Path returns the path in a file:, link: or portal: range. A bare path has the protocol "file".
func Path(rng string) (protocol, target string, ok bool) {
	switch protocol = Protocol(rng); {
	case protocol == "file" || protocol == "link" || protocol == "portal":
		return protocol, strings.ReplaceAll(rng[len(protocol)+1:], `\`, "/"), true
	case isBarePath(rng):
		return "file", rng, true
	}
	return "", "", false
}

// isBarePath reports whether a range is absolute, or starts with the folder "." or "..".
func isBarePath(rng string) bool {
	first, _, hasSlash := strings.Cut(rng, "/")
	return first == "." || first == ".." || (first == "" && hasSlash)
}

// Join resolves target against the folder dir, unless it is absolute.
func Join(dir, target string) string {
	hasDrive := len(target) > 2 && target[1] == ':'
	if path.IsAbs(target) || hasDrive {
		return path.Clean(target)
	}
	return path.Join(dir, target)
}

// Rel returns the way from the folder dir to target, both relative to the root.
func Rel(dir, target string) string {
	if way, err := filepath.Rel(dir, target); err == nil {
		return filepath.ToSlash(way)
	}
	return target
}

// IsArchive reports whether a path names a tarball.
func IsArchive(target string) bool {
	return strings.HasSuffix(target, ".tgz") || strings.HasSuffix(target, ".tar.gz") || strings.HasSuffix(target, ".tar")
}
