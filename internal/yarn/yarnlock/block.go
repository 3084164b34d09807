package yarnlock

import (
	"iter"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
)

// A block is one top-level key with all that stands under it. The scanner
// reuses its slices, so a visitor copies what it keeps.
type block struct {
	keys   []string
	value  string // of a key that has a scalar instead of fields
	line   int
	fields []field
}

// A field is one line of a block. Depth 1 is directly under the key.
type field struct {
	key, value string
	depth      int
}

// children yields the outermost fields, each with the fields under it.
func children(fields []field) iter.Seq2[*field, []field] {
	return func(yield func(*field, []field) bool) {
		for start, end := 0, 1; start < len(fields); start, end = end, end+1 {
			for end < len(fields) && fields[end].depth > fields[start].depth {
				end++
			}
			if !yield(&fields[start], fields[start+1:end]) {
				return
			}
		}
	}
}

// patterns returns the block's keys, also where one string holds several, as in YAML.
func (b *block) patterns() []string {
	if len(b.keys) > 1 || !strings.Contains(b.keys[0], ",") {
		return slices.Clone(b.keys)
	}
	patterns := strings.Split(b.keys[0], ",")
	for i := range patterns {
		patterns[i] = unpad(patterns[i])
		if name, _, hasRange := specifier.Split(patterns[i]); !hasRange || !specifier.ValidName(name) {
			return slices.Clone(b.keys) // the comma is part of a range
		}
	}
	return patterns
}

// unpad takes a pattern out of a list. A blank at its end stays, since a published range may end in one.
func unpad(item string) string {
	item = strings.TrimLeft(item, " ")
	if quoted, ok := strings.CutSuffix(strings.TrimRight(item, " "), `"`); ok {
		item = quoted
	}
	return strings.TrimPrefix(item, `"`)
}
