// Package specifier takes apart the names, ranges and URLs that dependencies are written with.
package specifier

import (
	"iter"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// Split cuts name@range at the first "@" after a scope's. A lone name has no range.
func Split(descriptor string) (name, rng string, hasRange bool) {
	if descriptor != "" {
		if at := strings.IndexByte(descriptor[1:], '@'); at >= 0 {
			return descriptor[:at+1], descriptor[at+2:], true
		}
	}
	return descriptor, "", false
}

// Scope returns the "@scope" of a name, or "".
func Scope(name string) string {
	if scope, _, ok := strings.Cut(name, "/"); ok && strings.HasPrefix(scope, "@") {
		return scope
	}
	return ""
}

// ValidName reports whether name can be a folder in node_modules and a level of a key.
func ValidName(name string) bool {
	if scope := Scope(name); scope != "" {
		return validFolder(scope[1:]) && validFolder(name[len(scope)+1:])
	}
	return validFolder(name)
}

// IsComment reports whether a key among dependencies is a comment by convention, such as "//" or "// why".
func IsComment(name string) bool { return strings.HasPrefix(name, "//") }

func validFolder(name string) bool {
	return name != "" && name != "." && name != ".." && !strings.ContainsFunc(name, func(r rune) bool {
		return r == '/' || r == '\\' || r == '@' || r == ':' || unicode.IsControl(r)
	})
}

// ValidVersion reports whether version can follow a name in an id and a URL:
// three numbers, then only what a prerelease or build may have.
func ValidVersion(version string) bool {
	dots := 0
	for i := range len(version) {
		switch c := version[i]; {
		case c >= '0' && c <= '9':
		case i == 0 || version[i-1] == '.' && (dots <= 2 || c == '.'):
			return false
		case c == '.':
			dots++
		case dots < 2 || c != '-' && c != '+' && (c|0x20 < 'a' || c|0x20 > 'z'):
			return false
		}
	}
	return dots >= 2 && !strings.HasSuffix(version, ".")
}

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

// Levels cuts a path of names such as "a/@s/b/c" into the names.
func Levels(chain string) []string { return slices.Collect(LevelsSeq(chain)) }

// LevelsSeq is Levels as an iterator.
func LevelsSeq(chain string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := chain; rest != ""; {
			skip := 0
			if rest[0] == '@' {
				skip = strings.IndexByte(rest, '/') + 1
			}
			tail, after, _ := strings.Cut(rest[skip:], "/")
			if !yield(rest[:skip+len(tail)]) {
				return
			}
			rest = after
		}
	}
}

// Alias returns the package and range behind "npm:name@range".
func Alias(rng string) (name, inner string, ok bool) {
	rest, ok := strings.CutPrefix(rng, "npm:")
	if !ok {
		return "", "", false
	}
	name, inner, ok = Split(rest)
	return name, inner, ok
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

// Protocol returns what stands before the colon in "patch:…", or "".
func Protocol(rng string) string {
	for i := range len(rng) {
		switch c := rng[i]; {
		case c == ':':
			return rng[:i]
		case c < 'a' && c != '+' && c != '-' && (i == 0 || c < '0' || c > '9'), c > 'z':
			return ""
		}
	}
	return ""
}

// Path returns the path in a file:, link: or portal: range. A bare path has the protocol "file".
func Path(rng string) (protocol, target string, ok bool) {
	switch protocol = Protocol(rng); {
	case protocol == "file" || protocol == "link" || protocol == "portal":
		return protocol, strings.ReplaceAll(rng[len(protocol)+1:], `\`, "/"), true
	case strings.HasPrefix(rng, "./"), strings.HasPrefix(rng, "../"), strings.HasPrefix(rng, "/"), rng == ".", rng == "..":
		return "file", rng, true
	}
	return "", "", false
}

// Join resolves target against the folder dir, unless it is absolute.
func Join(dir, target string) string {
	if path.IsAbs(target) || len(target) > 2 && target[1] == ':' {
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

// IsHTTP reports whether text is an http or https URL.
func IsHTTP(text string) bool {
	return strings.HasPrefix(text, "https://") || strings.HasPrefix(text, "http://")
}

// Catalog returns the range that "catalog:NAME" stands for. ok is false if the catalogs lack it.
func Catalog(catalogs []model.Catalog, name, rng string) (expanded string, ok bool) {
	which, isReference := strings.CutPrefix(rng, "catalog:")
	if !isReference {
		return rng, true
	}
	for _, catalog := range catalogs {
		if expanded, ok := catalog.Ranges.Get(name); ok && (catalog.Name == which || catalog.Name+which == "default") {
			return expanded, true
		}
	}
	return rng, false
}

// JSR returns the npm alias that stands for a "jsr:" range of the package name.
func JSR(name, rng string) (alias string, ok bool) {
	rest, ok := strings.CutPrefix(rng, "jsr:")
	if !ok {
		return "", false
	}
	if target, inner, hasRange := Split(rest); hasRange {
		name, rest = target, inner
	}
	return "npm:@jsr/" + strings.Replace(strings.TrimPrefix(name, "@"), "/", "__", 1) + "@" + rest, true
}
