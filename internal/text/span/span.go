// Package span reads a string that stands inside other text, such as a script in JSON or YAML, and turns
// changes of its value into changes of the text around it. All else keeps its spelling.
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
	changes = slices.Clone(changes)
	slices.SortStableFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	var out strings.Builder
	done := 0
	for _, c := range changes {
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

// String is a value, and where each of its bytes is written in a source text.
type String struct {
	Value string
	// Start and End enclose the string in the source, with its quotes.
	Start, End int

	source string
	// starts and ends have the span in the source of each byte of Value. They are nil if nothing is escaped.
	starts, ends []int
	// escape spells text for the inside of the string. It reports false if that cannot be done.
	escape func(text string) (string, bool)
	// allows, if set, reports whether the style of quoting can hold a whole value.
	allows func(value string) bool
	// requote, if set, spells a whole value in a style that can hold any.
	requote func(value string) string
}

// Plain returns the bytes of source from start up to end, which have no quotes or escapes.
func Plain(source string, start, end int) String {
	return String{Value: source[start:end], Start: start, End: end, source: source, escape: unchanged}
}

func unchanged(text string) (string, bool) { return text, true }

// add appends bytes of the value that are written from start up to end.
func (s *String) add(value *strings.Builder, text string, start, end int) {
	value.WriteString(text)
	for range len(text) {
		s.starts, s.ends = append(s.starts, start), append(s.ends, end)
	}
}

// Offset returns where a byte of the value is written in the source.
func (s String) Offset(at int) int {
	switch {
	case len(s.starts) == 0:
		return s.Start + at
	case at < len(s.starts):
		return s.starts[at]
	}
	return s.ends[len(s.ends)-1]
}

// Outward turns changes of the value into changes of the source, one for each. If the string's style cannot
// hold the new value, it returns a single change that quotes the whole string anew, or else false.
func (s String) Outward(changes []Change) ([]Change, bool) {
	narrowed := make([]Change, len(changes))
	for i, c := range changes {
		narrowed[i] = c.Narrow(s.Value)
	}
	value := Apply(s.Value, narrowed)
	outer, ok := s.inPlace(changes)
	switch {
	case ok && (s.allows == nil || s.allows(value)):
		return outer, true
	case s.requote != nil:
		return []Change{{Start: s.Start, End: s.End, Text: s.requote(value)}}, true
	}
	return nil, false
}

func (s String) inPlace(changes []Change) ([]Change, bool) {
	outer := make([]Change, len(changes))
	for i, c := range changes {
		// What the change leaves at either end keeps the spelling that it has.
		inner := wholeRunes(c, c.Narrow(s.Value), s.Value)
		text, ok := s.escape(inner.Text)
		if !ok {
			return nil, false
		}
		start, end := s.span(c.Start, c.End)
		innerStart, innerEnd := s.span(inner.Start, inner.End)
		start, end = min(start, innerStart), max(end, innerEnd)
		outer[i] = Change{Start: start, End: end, Text: s.source[start:innerStart] + text + s.source[innerEnd:end]}
	}
	return outer, true
}

// wholeRunes widens the narrowed form of a change so that it splits no character.
func wholeRunes(wide, narrow Change, value string) Change {
	isInside := func(at int) bool { return at < len(value) && value[at]&0xC0 == 0x80 }
	for narrow.Start > wide.Start && isInside(narrow.Start) {
		narrow.Start--
		narrow.Text = value[narrow.Start:narrow.Start+1] + narrow.Text
	}
	for narrow.End < wide.End && isInside(narrow.End) {
		narrow.Text += value[narrow.End : narrow.End+1]
		narrow.End++
	}
	return narrow
}

// span returns where the bytes of the value from start up to end are written.
func (s String) span(start, end int) (int, int) {
	if len(s.starts) == 0 || start == end {
		return s.Offset(start), s.Offset(end)
	}
	return s.starts[start], s.ends[end-1]
}
