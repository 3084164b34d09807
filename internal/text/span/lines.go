package span

import (
	"iter"
	"slices"
	"strings"
)

// Lines has the offset at which each line of a text starts.
type Lines []int

// LinesOf indexes a text.
func LinesOf(text string) Lines {
	lines := Lines{0}
	for start, line := range EachLine(text) {
		if strings.HasSuffix(line, "\n") {
			lines = append(lines, start+len(line))
		}
	}
	return lines
}

// At returns the line of an offset, from 1.
func (l Lines) At(offset int) int {
	line, _ := slices.BinarySearch(l, offset+1)
	return line
}

// EachLine yields the offset of each line, and the line with its line end.
func EachLine(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		start := 0
		for line := range strings.Lines(text) {
			if !yield(start, line) {
				return
			}
			start += len(line)
		}
	}
}

// LineStart returns where the line of an offset starts.
func LineStart(text string, offset int) int { return strings.LastIndexByte(text[:offset], '\n') + 1 }

// NextLine returns where the line after that of an offset starts, or the end of the text.
func NextLine(text string, offset int) int {
	if n := strings.IndexByte(text[offset:], '\n'); n >= 0 {
		return offset + n + 1
	}
	return len(text)
}

// LineEnd returns the line end that new lines of a text should have.
func LineEnd(text string) string {
	if first := strings.IndexByte(text, '\n'); first > 0 && text[first-1] == '\r' {
		return "\r\n"
	}
	return "\n"
}

// Indent returns the blanks that a line starts with.
func Indent(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }
