// Package semver compares versions and ranges as npm's semver package does.
//
// Masterminds/semver reads and orders the versions that have a prerelease or a build. A plain "1.2.3",
// which nearly all are, is read here without allocating. The library's ranges differ from npm's in
// grammar and on prereleases, so a range is reduced here to plain comparisons such as ">=1.2.3 <2.0.0-0".
package semver

import (
	"slices"
	"strconv"
	"strings"

	masterminds "github.com/Masterminds/semver/v3"
)

// Version is a valid version.
type Version struct {
	point
	build string
}

// A point is a place in the order of versions. It has no build metadata, which does not count there.
type point struct {
	numbers    numbers
	prerelease string
}

// numbers are the major, minor and patch of a version.
type numbers [3]uint64

// maxNumber is JavaScript's largest safe integer.
const maxNumber = 1<<53 - 1

// Parse returns nil unless npm takes text for a version.
func Parse(text string) *Version {
	if v, ok := parse(text); ok {
		return &v
	}
	return nil
}

func parse(text string) (Version, bool) {
	return parseStandard(strings.TrimPrefix(strings.TrimSpace(text), "v"))
}

// parseStandard takes only what semver.org specifies.
func parseStandard(text string) (Version, bool) {
	if release, ok := parsePlainRelease(text); ok {
		return Version{point: point{numbers: release}}, true
	}
	if strings.Count(text, ".") < 2 { // as in many ranges; the library would allocate to find that out
		return Version{}, false
	}
	v, err := masterminds.StrictNewVersion(text)
	if err != nil || max(v.Major(), v.Minor(), v.Patch()) > maxNumber {
		return Version{}, false
	}
	return Version{point{numbers{v.Major(), v.Minor(), v.Patch()}, v.Prerelease()}, v.Metadata()}, true
}

// parsePlainRelease reads three short numbers without leading zeros, and nothing else.
func parsePlainRelease(text string) (release numbers, ok bool) {
	const mostDigits = 9
	part, digits := 0, 0
	for i := range len(text) {
		c := text[i]
		if c == '.' && digits > 0 && part < len(release)-1 {
			part, digits = part+1, 0
			continue
		}
		hasLeadingZero := digits == 1 && release[part] == 0
		if c < '0' || c > '9' || hasLeadingZero || digits == mostDigits {
			return release, false
		}
		release[part] = 10*release[part] + uint64(c-'0')
		digits++
	}
	return release, part == len(release)-1 && digits > 0
}

// Prerelease returns what follows the hyphen, without build metadata, or "".
func (v *Version) Prerelease() string { return v.prerelease }

// Compare returns -1, 0 or 1 as v is lower than, the same as, or higher than other.
func (v *Version) Compare(other *Version) int { return v.compare(other.point) }

// GreaterThan reports whether v is higher than other.
func (v *Version) GreaterThan(other *Version) bool { return v.Compare(other) > 0 }

// String returns the standard spelling.
func (v *Version) String() string {
	var text []byte
	for i, number := range v.numbers {
		if i > 0 {
			text = append(text, '.')
		}
		text = strconv.AppendUint(text, number, 10)
	}
	if v.prerelease != "" {
		text = append(append(text, '-'), v.prerelease...)
	}
	if v.build != "" {
		text = append(append(text, '+'), v.build...)
	}
	return string(text)
}

func (p point) compare(other point) int {
	order := slices.Compare(p.numbers[:], other.numbers[:])
	switch {
	case order != 0 || p.prerelease == other.prerelease:
		return order
	case p.prerelease == "":
		return 1
	case other.prerelease == "":
		return -1
	}
	return masterminds.New(0, 0, 0, p.prerelease, "").Compare(masterminds.New(0, 0, 0, other.prerelease, ""))
}
