package plan

import (
	"slices"
	"sort"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// After returns where a line is once the plan is applied.
func (p *Plan) After(at model.Source) model.Source {
	if m := p.linesOf(at); m != nil && at.Line <= len(m.after) {
		at.Line = min(m.after[at.Line-1], m.last)
	}
	return at
}

// Before is the reverse of After. A new line gets the number of the old one that follows it.
func (p *Plan) Before(at model.Source) model.Source {
	if m := p.linesOf(at); m != nil && len(m.after) > 0 {
		next := sort.SearchInts(m.after, at.Line+1)
		if next > 0 && m.after[next-1] == at.Line { // removed lines come before the one that has taken their number
			next--
		}
		at.Line = min(next+1, len(m.after))
	}
	return at
}

// A lineMap has, for each line of the text before, its number in the text after.
type lineMap struct {
	after []int
	// last is the last line afterwards. What is removed from the end has the number after it.
	last int
}

func (p *Plan) linesOf(at model.Source) *lineMap {
	f := p.files[at.File]
	if f == nil || !f.isText || at.Line < 1 {
		return nil
	}
	if f.lines == nil {
		f.lines = f.mapLines()
	}
	return f.lines
}

// mapLines follows the middle of each line through the uses, whose places are known, and then through the edits.
func (f *File) mapLines() *lineMap {
	var offsets []int
	start := 0
	for line := range strings.Lines(f.before) {
		indent := len(line) - len(strings.TrimLeft(line, " \t"))
		offsets = append(offsets, start+min(indent+len(strings.TrimSpace(line))/2, len(line)-1))
		start += len(line)
	}
	shift(offsets, f.uses)
	var edits []span.Change
	for _, e := range udiff.Lines(span.Apply(f.before, f.uses), f.after) {
		edits = append(edits, span.Change{Start: e.Start, End: e.End, Text: e.New})
	}
	shift(offsets, edits)

	starts := lineStarts(f.after)
	for i, offset := range offsets {
		offsets[i], _ = slices.BinarySearch(starts, offset+1)
	}
	return &lineMap{offsets, max(len(starts)-1, 1)}
}

// shift moves rising offsets to where the changes put them. One inside a change stays inside its new text.
func shift(offsets []int, changes []span.Change) {
	grown := 0
	for i, offset := range offsets {
		for ; len(changes) > 0 && changes[0].End <= offset; changes = changes[1:] {
			grown += len(changes[0].Text) - (changes[0].End - changes[0].Start)
		}
		if len(changes) > 0 && changes[0].Start < offset {
			offset = min(offset, changes[0].Start+max(len(changes[0].Text)-1, 0))
		}
		offsets[i] = offset + grown
	}
}

// lineStarts returns the offset of each line, and then the length of the text.
func lineStarts(text string) []int {
	starts := []int{0}
	for line := range strings.Lines(text) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	return starts
}
