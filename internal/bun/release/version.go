package release

import (
	"strings"

	"yarn2bun/internal/npm/specifier"
)

// Version returns the release of the target that is pinned where a file must name one. The tests run that release.
func (t Target) Version() string {
	switch t {
	case V12:
		return "1.2.23"
	case V13:
		return "1.3.14"
	}
	return "1.5.0"
}

// Pin returns the one release that a user's version names, as "v1.3.9" does, or "" if it is only a target.
// 1.4 has no target of its own, so it stands for its first release.
func Pin(version string) string {
	version = strings.TrimPrefix(version, "v")
	switch {
	case specifier.ValidVersion(version):
		return version
	case version == "1.4":
		return "1.4.0"
	}
	return ""
}
