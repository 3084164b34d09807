package manifest

import (
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/npm/specifier"
)

// isUsed reports whether the text of a top-level field can reach bun.lock or an edit.
func isUsed(field string) bool {
	switch field {
	case "name", "version", "bin", "os", "cpu", "libc",
		"dependencies", "devDependencies", "optionalDependencies", "peerDependencies", "peerDependenciesMeta",
		"bundleDependencies", "bundledDependencies", "trustedDependencies", "patchedDependencies",
		"workspaces", "resolutions", "overrides", "catalog", "catalogs", "packageExtensions":
		return true
	}
	return false
}

// findLegacyBytes returns the first field that the conversion uses and that has a byte
// which is not UTF-8, with the line of that byte. It returns "" if there is none.
func findLegacyBytes(text string) (field string, line int) {
	text, err := relaxed.Standard(text)
	if err != nil { // such as nesting that is too deep to visit
		return "", 0
	}
	l := jsonio.NewLexer(text)
	l.Object(func(key string) {
		if field != "" || !isUsed(key) {
			l.SkipRecursive()
			return
		}
		visitTexts(l, func(value string) {
			if field == "" && !utf8.ValidString(value) {
				field, line = key, strings.Count(text[:l.GetPos()], "\n")+1
			}
		})
	})
	return field, line
}

// visitTexts consumes the next value, and calls visit for each key and string in it, apart from comments.
func visitTexts(l *jsonio.Lexer, visit func(string)) {
	switch {
	case l.IsText():
		visit(l.Text())
	case l.IsArray():
		l.Array(func() { visitTexts(l, visit) })
	case l.IsObject():
		l.Object(func(key string) {
			if specifier.IsComment(key) {
				l.SkipRecursive()
				return
			}
			visit(key)
			visitTexts(l, visit)
		})
	default:
		l.SkipRecursive()
	}
}
