// Package specifier takes apart the names, ranges and URLs that dependencies are written with.
//
// A "range" here is all that may stand after a name in package.json: "^1.0.0", but also a tag,
// an alias, a path, a git address or one of Berry's protocols. Package semver reads the version ranges.
package specifier

import (
	"cmp"
	"strings"

	"yarn2bun/pkg/model"
)

// Protocol returns what stands before the colon in "patch:…", or "".
func Protocol(rng string) string {
	for i := range len(rng) {
		switch c := rng[i]; {
		case c == ':':
			return rng[:i]
		case isLower(c), c == '+', c == '-':
		case i == 0 || !isDigit(c):
			return ""
		}
	}
	return ""
}

// Alias returns the package and range behind "npm:name@range".
func Alias(rng string) (name, inner string, ok bool) {
	rest, ok := strings.CutPrefix(rng, "npm:")
	if !ok {
		return "", "", false
	}
	return Split(rest)
}

// Unalias returns the package and range that a dependency asks for, whether or not it is an alias.
func Unalias(name, rng string) (string, string) {
	if aliased, inner, isAlias := Alias(rng); isAlias {
		return aliased, inner
	}
	return name, rng
}

// Plain drops the "npm:" that Berry puts before a range or tag.
func Plain(rng string) string {
	if _, _, isAlias := Alias(rng); isAlias {
		return rng
	}
	return strings.TrimPrefix(rng, "npm:")
}

// Catalog returns the range that "catalog:NAME" stands for. ok is false if the catalogs lack it.
func Catalog(catalogs []model.Catalog, name, rng string) (expanded string, ok bool) {
	which, isReference := strings.CutPrefix(rng, "catalog:")
	if !isReference {
		return rng, true
	}
	for _, catalog := range catalogs {
		if expanded, ok := catalog.Ranges.Get(name); ok && catalogName(catalog.Name) == catalogName(which) {
			return expanded, true
		}
	}
	return rng, false
}

// catalogName gives the catalog without a name its other name.
func catalogName(name string) string { return cmp.Or(name, "default") }

// JSR returns the npm alias that stands for a "jsr:" range of the package name.
func JSR(name, rng string) (alias string, ok bool) {
	rest, ok := strings.CutPrefix(rng, "jsr:")
	if !ok {
		return "", false
	}
	if target, inner, hasRange := Split(rest); hasRange {
		name, rest = target, inner
	}
	npmName := "@jsr/" + strings.Replace(strings.TrimPrefix(name, "@"), "/", "__", 1)
	return "npm:" + npmName + "@" + rest, true
}
