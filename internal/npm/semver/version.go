// Package semver compares versions and ranges as npm's semver package does.
// Masterminds/semver orders the versions. Its ranges differ from npm's in
// grammar and on prereleases, so ranges are reduced to plain comparisons here.
package semver

import (
	"strings"

	masterminds "github.com/Masterminds/semver/v3"
)

// Version is a valid version.
type Version = masterminds.Version

// Parse returns nil unless npm takes text for a version.
func Parse(text string) *Version {
	v, err := masterminds.StrictNewVersion(strings.TrimPrefix(strings.TrimSpace(text), "v"))
	if err != nil || max(v.Major(), v.Minor(), v.Patch()) > maxNumber {
		return nil
	}
	return v
}

// maxNumber is JavaScript's largest safe integer.
const maxNumber = 1<<53 - 1

// ParseLoose also takes what Yarn v1 does: "=1.2.3", "01.2.3" and "1.2.3beta".
func ParseLoose(text string) *Version {
	if v := Parse(text); v != nil {
		return v
	}
	return Parse(tighten(strings.TrimLeft(text, "=v ")))
}

// tighten drops the leading zeros of a possibly partial version, puts the
// hyphen before its prerelease, and cuts it at the first wildcard.
func tighten(text string) string {
	parts := strings.SplitN(text, ".", 3)
	for i, part := range parts {
		if isWildcard(part) {
			return strings.Join(parts[:i+1], ".")
		}
		rest := strings.TrimLeft(part, "0123456789")
		digits := part[:len(part)-len(rest)]
		for len(digits) > 1 && digits[0] == '0' {
			digits = digits[1:]
		}
		if i == 2 && rest != "" && rest[0] != '-' && rest[0] != '+' {
			rest = "-" + rest
		}
		parts[i] = digits + rest
	}
	return strings.Join(parts, ".")
}

func isWildcard(part string) bool { return part == "x" || part == "X" || part == "*" }
