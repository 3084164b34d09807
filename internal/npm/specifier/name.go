package specifier

import (
	"iter"
	"slices"
	"strings"
	"unicode"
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
	if !strings.HasPrefix(name, "@") {
		return ""
	}
	return name[:max(strings.IndexByte(name, '/'), 0)]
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
	if name == "" || name == "." || name == ".." {
		return false
	}
	for _, r := range name {
		if isUsual := ('a' <= r && r <= 'z') || r == '-'; isUsual {
			continue
		}
		if r == '/' || r == '\\' || r == '@' || r == ':' || unicode.IsControl(r) {
			return false
		}
	}
	return true
}

// Levels cuts a path of names such as "a/@s/b/c" into the names.
func Levels(chain string) []string { return slices.Collect(LevelsSeq(chain)) }

// LevelsSeq is Levels as an iterator.
func LevelsSeq(chain string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := chain; rest != ""; {
			scopeEnd := 0
			if rest[0] == '@' {
				scopeEnd = strings.IndexByte(rest, '/') + 1
			}
			unscoped, after, _ := strings.Cut(rest[scopeEnd:], "/")
			if !yield(rest[:scopeEnd+len(unscoped)]) {
				return
			}
			rest = after
		}
	}
}
