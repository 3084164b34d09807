package patches

import (
	"slices"
	"strconv"
	"strings"
)

// FileName is what the name of a patch says, such as a++@scope+b+1.2.3+001+why.dev.patch.
type FileName struct {
	// Packages lead to the patched one: each is in the node_modules of the one before it.
	Packages []string
	Version  string
	// Sequence is the place among several patches for one package, from 1, or 0.
	Sequence int
}

// ParseName reads the name of a file, and reports whether it is that of a patch.
func ParseName(file string) (name FileName, ok bool) {
	stem, isPatch := strings.CutSuffix(file, ".patch")
	if !isPatch {
		return name, false
	}
	for part := range strings.SplitSeq(strings.TrimSuffix(stem, ".dev"), "++") {
		words := strings.Split(part, "+")
		end := slices.IndexFunc(words, isVersion)
		name.Version, name.Sequence = "", 0
		if end < 0 {
			end = len(words)
		} else if name.Version = words[end]; end+1 < len(words) {
			var err error
			if name.Sequence, err = strconv.Atoi(words[end+1]); err != nil {
				return name, false
			}
		}
		if end == 0 || end > 2 {
			return name, false
		}
		name.Packages = append(name.Packages, strings.Join(words[:end], "/"))
	}
	return name, name.Version != ""
}

// isVersion reports whether a word starts with three numbers and two dots.
func isVersion(word string) bool {
	const digits = "0123456789"
	numbers := strings.SplitN(word, ".", 3)
	isNumber := func(text string) bool { return text != "" && strings.Trim(text, digits) == "" }
	return len(numbers) == 3 && isNumber(numbers[0]) && isNumber(numbers[1]) && strings.IndexAny(numbers[2], digits) == 0
}
