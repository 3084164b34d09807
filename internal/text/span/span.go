// Package span changes text by position. It also reads a string that stands inside other text, such as a script in
// JSON or YAML, and turns changes of its value into changes of the text around it. All else keeps its spelling.
package span

import (
	"cmp"
	"slices"
	"strings"
)

// Change puts Text in place of the bytes from Start up to End.
type Change struct {
	Start, End int
	Text       string
}

// Apply returns text with the changes, which must not overlap.
func Apply(text string, changes []Change) string {
	var out strings.Builder
	done := 0
	for _, c := range sorted(changes) {
		out.WriteString(text[done:c.Start])
		out.WriteString(c.Text)
		done = c.End
	}
	out.WriteString(text[done:])
	return out.String()
}

// Narrow returns the change without the bytes at either end that it leaves as they are in text.
func (c Change) Narrow(text string) Change {
	for c.Start < c.End && c.Text != "" && text[c.End-1] == c.Text[len(c.Text)-1] {
		c.End, c.Text = c.End-1, c.Text[:len(c.Text)-1]
	}
	for c.Start < c.End && c.Text != "" && text[c.Start] == c.Text[0] {
		c.Start, c.Text = c.Start+1, c.Text[1:]
	}
	return c
}

// Overlap reports whether two of the changes touch the same bytes.
func Overlap(changes []Change) bool {
	changes = sorted(changes)
	for i := 1; i < len(changes); i++ {
		if changes[i].Start < changes[i-1].End {
			return true
		}
	}
	return false
}

func sorted(changes []Change) []Change {
	changes = slices.Clone(changes)
	slices.SortStableFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	return changes
}
