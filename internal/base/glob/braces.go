package glob

import (
	"fmt"
	"strconv"
	"strings"

	"yarn2bun/internal/base/limit"
)

// expandBraces returns the texts that "{a,b}", "{1..3}" and "{a..c}" stand for, in their order.
// Other braces are literal, and so are all those of a pattern with more than limit.Alternatives results.
func expandBraces(pattern string) []string {
	var done []string
	todo := []string{pattern} // a stack
	for len(todo) > 0 {
		text := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		before, choices, after := cutBraces(text)
		if choices == nil {
			done = append(done, text)
		}
		if len(done)+len(todo)+len(choices) > limit.Alternatives {
			return []string{pattern}
		}
		for i := len(choices) - 1; i >= 0; i-- {
			todo = append(todo, before+choices[i]+after)
		}
	}
	return done
}

// cutBraces finds the first pair of braces that offers choices. choices is nil if there is none.
func cutBraces(text string) (before string, choices []string, after string) {
	for start := range len(text) {
		if text[start] != '{' {
			continue
		}
		choices, size := splitBracket(text[start:], ',', '}')
		if len(choices) == 1 {
			choices = sequence(choices[0])
		}
		if choices != nil {
			return text[:start], choices, text[start+size:]
		}
	}
	return text, nil, ""
}

// splitBracket cuts the inside of the bracket that text starts with at its own separators.
// size includes both brackets. parts is nil if the bracket is not closed.
func splitBracket(text string, separator, closing byte) (parts []string, size int) {
	depth, start := 0, 1
	for i := range len(text) {
		switch c := text[i]; {
		case c == text[0]:
			depth++
		case c == closing && depth > 1:
			depth--
		case c == closing:
			return append(parts, text[start:i]), i + 1
		case c == separator && depth == 1:
			parts, start = append(parts, text[start:i]), i+1
		}
	}
	return nil, 0
}

// sequence returns the items of "1..3", "01..10" or "a..c", and nil for any other text.
func sequence(text string) []string {
	from, to, _ := strings.Cut(text, "..")
	first, firstErr := strconv.ParseUint(from, 10, 16)
	last, lastErr := strconv.ParseUint(to, 10, 16)
	format := "%d"
	switch {
	case firstErr == nil && lastErr == nil:
		if isPadded(from) || isPadded(to) {
			format = "%0" + strconv.Itoa(max(len(from), len(to))) + "d"
		}
	case len(from) == 1 && len(to) == 1:
		first, last, format = uint64(from[0]), uint64(to[0]), "%c"
	default:
		return nil
	}
	var items []string
	for n := min(first, last); n <= max(first, last); n++ {
		items = append(items, fmt.Sprintf(format, n))
	}
	return items
}

func isPadded(number string) bool { return len(number) > 1 && number[0] == '0' }
