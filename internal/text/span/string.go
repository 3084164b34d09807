package span

import (
	"slices"
	"strings"
)

// String is a value, and where each of its bytes is written in a source text.
type String struct {
	Value string
	// Start and End enclose the string in the source, with its quotes.
	Start, End int

	source string
	// starts and ends have the span in the source of each byte of Value. They are nil if nothing is escaped.
	starts, ends []int
	// content is where the value starts in the source.
	content    int
	references []Reference
	escape     Escape
	// allows, if set, reports whether the style of quoting can hold a whole value.
	allows func(value string) bool
	// requote, if set, spells a whole value in a style that can hold any.
	requote func(value string) string
}

// Escape spells text for the inside of a string. It reports false if that cannot be done.
type Escape func(text string) (string, bool)

// OnOneLine is the Escape of a string that has no escapes and cannot hold a line end.
func OnOneLine(text string) (string, bool) { return text, !strings.ContainsAny(text, "\r\n") }

// Plain returns the bytes of source from start up to end, which have no quotes or escapes.
func Plain(source string, start, end int) String {
	unchanged := func(text string) (string, bool) { return text, true }
	return String{Value: source[start:end], Start: start, End: end, source: source, content: start, escape: unchanged}
}

// Reference is a part of the source that stands for other text, as $(DIR) does in a Makefile.
// Where a change keeps that text, it keeps the reference.
type Reference struct {
	Start, End int
	Value      string
	// NewValue and Written, if set, are what the reference stands for after a change, and its new spelling.
	NewValue, Written string
}

// Builder makes a String of segments, such as continued lines, escapes and references.
type Builder struct {
	s     String
	value strings.Builder
}

// NewBuilder starts a string whose value begins at an offset of the source.
func NewBuilder(source string, start int) *Builder {
	return &Builder{s: String{Start: start, End: start, source: source, content: start}}
}

// Add appends text that is written, in another way, from start up to end.
func (b *Builder) Add(text string, start, end int) {
	b.value.WriteString(text)
	for range len(text) {
		b.s.starts, b.s.ends = append(b.s.starts, start), append(b.s.ends, end)
	}
	b.s.End = end
}

// Copy appends a part of the source as it is.
func (b *Builder) Copy(start, end int) {
	for at := start; at < end; at++ {
		b.Add(b.s.source[at:at+1], at, at+1)
	}
}

// Refer appends what a reference stands for.
func (b *Builder) Refer(r Reference) {
	if r.Written == "" {
		r.NewValue, r.Written = r.Value, b.s.source[r.Start:r.End]
	}
	b.Add(r.Value, r.Start, r.End)
	b.s.references = append(b.s.references, r)
}

// String returns the string, whose new text is spelled by escape.
func (b *Builder) String(escape Escape) String {
	b.s.Value, b.s.escape = b.value.String(), escape
	return b.s
}

// Offset returns where a byte of the value is written in the source.
func (s String) Offset(at int) int {
	switch {
	case len(s.starts) == 0:
		return s.content + at
	case at < len(s.starts):
		return s.starts[at]
	}
	return s.ends[len(s.ends)-1]
}

// Index is the reverse of Offset. It returns the first byte of the value that is written at or after an offset.
func (s String) Index(offset int) int {
	if len(s.starts) == 0 {
		return min(max(offset-s.content, 0), len(s.Value))
	}
	index, _ := slices.BinarySearch(s.starts, offset)
	return index
}

// Outward turns changes of the value into changes of the source, one for each. If the string's style cannot
// hold the new value, it returns a single change that quotes the whole string anew, or else false.
func (s String) Outward(changes []Change) ([]Change, bool) {
	outer, ok := s.inPlace(changes)
	if ok && s.allows == nil {
		return outer, true
	}
	narrowed := make([]Change, len(changes))
	for i, c := range changes {
		narrowed[i] = c.Narrow(s.Value)
	}
	if Overlap(narrowed) {
		return nil, false
	}
	switch value := Apply(s.Value, narrowed); {
	case ok && s.allows(value):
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
		inner := s.wholeCharacters(c.Narrow(s.Value))
		innerStart, innerEnd := s.span(inner.Start, inner.End)
		text, ok := s.spell(inner.Text, innerStart, innerEnd)
		if !ok {
			return nil, false
		}
		if s.removesLastLines(inner) {
			innerStart = LineStart(s.source, innerStart)
		}
		start, end := s.span(c.Start, c.End)
		start, end = min(start, innerStart), max(end, innerEnd)
		outer[i] = Change{Start: start, End: end, Text: s.source[start:innerStart] + text + s.source[innerEnd:end]}
	}
	return outer, true
}

// removesLastLines reports whether a change takes out whole lines whose indentation no later line takes over.
func (s String) removesLastLines(c Change) bool {
	if len(s.starts) == 0 || c.Text != "" || c.Start == c.End || s.Value[c.End-1] != '\n' {
		return false
	}
	start := s.starts[c.Start]
	return s.source[s.ends[c.End-1]-1] == '\n' && strings.Trim(s.source[LineStart(s.source, start):start], " ") == ""
}

// spell escapes the text that replaces a part of the source, and puts back the references that the part had.
func (s String) spell(text string, start, end int) (string, bool) {
	for _, r := range s.references {
		if at := indexOfWord(text, r.NewValue); at >= 0 && start <= r.Start && r.End <= end {
			before, beforeFits := s.spell(text[:at], start, end)
			after, afterFits := s.spell(text[at+len(r.NewValue):], start, end)
			return before + r.Written + after, beforeFits && afterFits
		}
	}
	return s.escape(text)
}

// indexOfWord returns where text has a word that is no part of a longer name, or -1.
func indexOfWord(text, word string) int {
	isInName := func(at int) bool {
		return at >= 0 && at < len(text) && (text[at]|0x20 >= 'a' && text[at]|0x20 <= 'z' || text[at] == '-' || text[at] == '.')
	}
	for from := 0; word != ""; from++ {
		n := strings.Index(text[from:], word)
		if n < 0 {
			break
		}
		if from += n; word[0] == '$' || !isInName(from-1) && !isInName(from+len(word)) {
			return from
		}
	}
	return -1
}

// wholeCharacters widens a change so that it splits no character, escape or reference.
func (s String) wholeCharacters(c Change) Change {
	isInside := func(at int) bool {
		if at <= 0 || at >= len(s.Value) {
			return false
		}
		return s.Value[at]&0xC0 == 0x80 || len(s.starts) > 0 && s.starts[at] == s.starts[at-1] && s.ends[at-1] > s.starts[at]
	}
	for isInside(c.Start) {
		c.Start--
		c.Text = s.Value[c.Start:c.Start+1] + c.Text
	}
	for isInside(c.End) {
		c.Text += s.Value[c.End : c.End+1]
		c.End++
	}
	return c
}

// span returns where the bytes of the value from start up to end are written.
func (s String) span(start, end int) (int, int) {
	if len(s.starts) == 0 || start == end {
		return s.Offset(start), s.Offset(end)
	}
	return s.starts[start], s.ends[end-1]
}

// Unknown returns a Reference whose value is not known. It reads as a variable of the shell.
func Unknown(source string, start, end int) Reference {
	name := strings.Map(func(r rune) rune {
		if r|0x20 >= 'a' && r|0x20 <= 'z' || r >= '0' && r <= '9' || r == '_' {
			return r
		}
		return -1
	}, source[start:end])
	return Reference{Start: start, End: end, Value: "${v_" + name + "}"}
}
