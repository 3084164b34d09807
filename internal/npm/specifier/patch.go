package specifier

import (
	"net/url"
	"strings"
	"unicode/utf8"
)

// Unescape undoes percent-encoding, and leaves text that has none valid as it is.
func Unescape(text string) string {
	if strings.IndexByte(text, '%') < 0 && utf8.ValidString(text) {
		return text
	}
	if plain, err := url.PathUnescape(text); err == nil {
		return strings.ToValidUTF8(plain, "\uFFFD")
	}
	return text
}

// Param returns a value from Berry's "a=1&b=2" parameters.
func Param(params, name string) string {
	for param := range strings.SplitSeq(params, "&") {
		if key, value, _ := strings.Cut(param, "="); key == name {
			return Unescape(value)
		}
	}
	return ""
}

// Patch takes apart Berry's "patch:name@range#a.patch&b.patch::params".
// It leaves Yarn's built-in patches out of files.
func Patch(rng string) (source string, files []string, ok bool) {
	rest, ok := strings.CutPrefix(rng, "patch:")
	if !ok {
		return "", nil, false
	}
	rest, _, _ = strings.Cut(rest, "::")
	source, list, _ := strings.Cut(rest, "#")
	for file := range strings.SplitSeq(Unescape(list), "&") {
		file = file[strings.LastIndexByte(file, '!')+1:] // flags such as "optional!"
		isBuiltIn := strings.HasPrefix(strings.TrimPrefix(file, "~"), "builtin<")
		if file != "" && !isBuiltIn {
			files = append(files, file)
		}
	}
	return Unescape(source), files, true
}

// Unpatched returns the range that a dependency of this name would have without its patches.
func Unpatched(name, rng string) string {
	for {
		source, _, ok := Patch(rng)
		if !ok {
			return rng
		}
		var target string
		target, rng, _ = Split(source)
		rng = Plain(rng)
		if isAlias := target != name && Protocol(rng) == ""; isAlias {
			return "npm:" + target + "@" + rng
		}
	}
}
