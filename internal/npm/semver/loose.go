package semver

import "strings"

// ParseLoose is Parse for all the spellings that Tidy takes, as Yarn v1 does.
func ParseLoose(text string) *Version {
	if v := Parse(text); v != nil {
		return v
	}
	if tidy, ok := Tidy(text); ok {
		return Parse(tidy)
	}
	return nil
}

// Tidy returns the standard spelling of a version, under which a registry lists it. Old packages
// have versions such as "=1.2.3", "01.2.3", "1.2.3beta" and "1.2.3-rc.01". ok is false if text is no version.
func Tidy(text string) (tidy string, ok bool) {
	if _, isStandard := parseStandard(text); isStandard {
		return text, true
	}
	tidy = tighten(strings.TrimLeft(strings.TrimSpace(text), "=v \t"))
	_, ok = parse(tidy)
	return tidy, ok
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
