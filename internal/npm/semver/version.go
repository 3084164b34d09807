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

// ParseLoose also takes the spellings that Tidy does, as Yarn v1 does.
func ParseLoose(text string) *Version {
	if tidy, ok := Tidy(text); ok {
		return Parse(tidy)
	}
	return nil
}

// Tidy returns the standard spelling of a version, under which a registry lists it. Old packages
// have versions such as "=1.2.3", "01.2.3", "1.2.3beta" and "1.2.3-rc.01". ok is false if text is no version.
func Tidy(text string) (tidy string, ok bool) {
	text = strings.TrimSpace(text)
	if !strings.HasPrefix(text, "v") && Parse(text) != nil {
		return text, true
	}
	tidy = tighten(strings.TrimLeft(text, "=v \t"))
	return tidy, Parse(tidy) != nil
}

// tighten drops the leading zeros of a possibly partial version, puts the
// hyphen before its prerelease, and cuts it at the first wildcard.
func tighten(text string) string {
	parts := strings.SplitN(text, ".", 3)
	for i, part := range parts {
		if isWildcard(part) {
			return strings.Join(parts[:i+1], ".")
		}
		rest := strings.TrimLeft(part, digits)
		number := part[:len(part)-len(rest)]
		if i == 2 {
			rest = tightenSuffix(rest)
		}
		parts[i] = trimZeros(number) + rest
	}
	return strings.Join(parts, ".")
}

// tightenSuffix tidies what follows the three numbers.
func tightenSuffix(suffix string) string {
	prerelease, _, _ := strings.Cut(suffix, "+")
	if prerelease == "" {
		return suffix
	}
	identifiers := strings.Split(strings.TrimPrefix(prerelease, "-"), ".")
	for i, identifier := range identifiers {
		if strings.Trim(identifier, digits) == "" {
			identifiers[i] = trimZeros(identifier)
		}
	}
	return "-" + strings.Join(identifiers, ".") + suffix[len(prerelease):]
}

const digits = "0123456789"

func trimZeros(number string) string {
	for len(number) > 1 && number[0] == '0' {
		number = number[1:]
	}
	return number
}

func isWildcard(part string) bool { return part == "x" || part == "X" || part == "*" }
