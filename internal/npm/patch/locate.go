package patch

import (
	"strings"
	"unicode"
)

// locate returns the index of the line at which the tool puts each hunk. It stops at the first that has no place.
// lines is the file split at each "\n", so a file that ends in one has an empty last line.
func (tool Tool) locate(hunks []Hunk, lines []string) []int {
	if tool == PatchPackage {
		return locateAsPatchPackage(hunks, lines)
	}
	return locateAsBerry(hunks, lines)
}

// locateAsBerry searches the whole file below the previous hunk, outward from a guess, and upward first.
// The guess is the hunk's new line number taken as an index, moved by as much as the hunks before it were.
func locateAsBerry(hunks []Hunk, lines []string) (places []int) {
	drift, floor := 0, 0
	for _, h := range hunks {
		length, _ := h.lengths()
		guess := max(floor, max(h.NewStart, 1)+drift)
		place, isFound := guess, length == 0
		if !isFound {
			place, isFound = nearest(h, lines, guess, floor, len(lines)-length)
		}
		if !isFound {
			break
		}
		places = append(places, place)
		drift, floor = drift+place-guess, place+length
	}
	return places
}

// locateAsPatchPackage searches 20 lines each way from the hunk's old line number, upward first.
func locateAsPatchPackage(hunks []Hunk, lines []string) (places []int) {
	const reach = 20
	for _, h := range hunks {
		length, _ := h.lengths()
		guess := max(h.OldStart, 1) - 1
		place, isFound := nearest(h, lines, guess, max(0, guess-reach), min(guess+reach, len(lines)-length))
		if !isFound {
			break
		}
		places = append(places, place)
	}
	return places
}

// nearest returns the place from first to last that is nearest to guess and has the hunk's old lines.
// Of two that are as near, it returns the upper.
func nearest(h Hunk, lines []string, guess, first, last int) (place int, ok bool) {
	for distance := max(0, guess-last); guess-distance >= first || guess+distance <= last; distance++ {
		for _, place := range []int{guess - distance, guess + distance} {
			if place >= first && place <= last && matches(h, lines[place:]) {
				return place, true
			}
		}
	}
	return 0, false
}

// matches reports whether lines starts with the hunk's old lines, apart from blanks at their ends.
func matches(h Hunk, lines []string) bool {
	for _, line := range h.Lines {
		if line.Mark == Inserted {
			continue
		}
		if strings.TrimRightFunc(line.Text, isBlank) != strings.TrimRightFunc(lines[0], isBlank) {
			return false
		}
		lines = lines[1:]
	}
	return true
}

// isBlank is JavaScript's \s.
func isBlank(r rune) bool { return r == '\uFEFF' || r != '\u0085' && unicode.IsSpace(r) }
