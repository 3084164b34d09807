package manifest

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// deepestRepeat is the length of the longest path that Bun reads: workspaces, catalogs, a catalog, a name.
const deepestRepeat = 4

// A repeatFinder walks the fields that shape an install.
type repeatFinder struct {
	lexer jsonio.Lexer
	text  string
	path  []string
	// keys are those seen so far in each of the open objects, the innermost last.
	keys    []string
	repeats []model.Repeat
}

// findRepeats returns the keys that stand more than once in one object of a valid manifest, apart from comments.
func findRepeats(text string) []model.Repeat {
	f := repeatFinder{text: text, path: make([]string, 0, deepestRepeat), keys: make([]string, 0, usualPairs)}
	f.lexer.Reset(text)
	f.value()
	return f.repeats
}

func (f *repeatFinder) value() {
	if len(f.path) == deepestRepeat || !f.lexer.IsObject() {
		f.lexer.SkipRecursive()
		return
	}
	first := len(f.keys)
	f.lexer.ObjectWithNulls(func(key string) {
		if specifier.IsComment(key) || (len(f.path) == 0 && !isUsed(key)) {
			f.lexer.SkipRecursive()
			return
		}
		f.path = append(f.path, key)
		if slices.Contains(f.keys[first:], key) {
			f.note()
		}
		f.keys = append(f.keys, key)
		f.value()
		f.path = f.path[:len(f.path)-1]
	})
	f.keys = f.keys[:first]
}

// note adds the current path, unless it is known.
func (f *repeatFinder) note() {
	if slices.ContainsFunc(f.repeats, func(old model.Repeat) bool { return slices.Equal(old.Path, f.path) }) {
		return
	}
	line := strings.Count(f.text[:f.lexer.GetPos()], "\n") + 1
	f.repeats = append(f.repeats, model.Repeat{Path: slices.Clone(f.path), Line: line})
}
