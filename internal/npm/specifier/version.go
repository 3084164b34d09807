package specifier

import (
	"strings"

	"yarn2bun/internal/npm/semver"
)

// ValidVersion reports whether version can follow a name in an id and a URL:
// three numbers, then only what a prerelease or build may have.
func ValidVersion(version string) bool {
	dots := 0
	for i := range len(version) {
		c := version[i]
		startsPart := i == 0 || version[i-1] == '.'
		switch {
		case isDigit(c):
		case startsPart && (dots <= 2 || c == '.'): // the first three parts start with a digit, and none is empty
			return false
		case c == '.':
			dots++
		case dots < 2: // the first two parts have only digits
			return false
		case c != '-' && c != '+' && !isLetter(c):
			return false
		}
	}
	return dots >= 2 && !strings.HasSuffix(version, ".")
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLower(c byte) bool  { return 'a' <= c && c <= 'z' }
func isLetter(c byte) bool { return isLower(c) || ('A' <= c && c <= 'Z') }

// SameRelease reports whether a registry takes two versions for one.
// It tidies their spelling, as semver.Tidy does, and drops build metadata.
func SameRelease(a, b string) bool { return a == b || release(a) == release(b) }

func release(version string) string {
	if tidy, ok := semver.Tidy(version); ok {
		version = tidy
	}
	version, _, _ = strings.Cut(version, "+")
	return version
}
