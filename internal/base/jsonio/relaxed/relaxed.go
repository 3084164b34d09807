// Package relaxed reads JSON with comments and trailing commas, as Bun does.
package relaxed

import (
	"fmt"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
)

// Parse returns the syntax tree of text, with its comments and white space.
// Legacy bytes are masked in the tree, and offsets are those of text.
// Its errors are of type *jsonio.SyntaxError.
func Parse(text string) (hujson.Value, error) {
	if at := tooDeep(text); at >= 0 {
		return hujson.Value{}, &jsonio.SyntaxError{
			Line:   strings.Count(text[:at], "\n") + 1,
			Reason: fmt.Sprintf("nested deeper than the limit of %d levels", limit.Nesting),
		}
	}
	value, err := hujson.Parse([]byte(textfile.MaskLegacy(text)))
	if err != nil {
		fault := &jsonio.SyntaxError{Reason: err.Error()}
		var column int
		if n, _ := fmt.Sscanf(err.Error(), "hujson: line %d, column %d:", &fault.Line, &column); n == 2 {
			fault.Reason = strings.SplitN(err.Error(), ": ", 3)[2]
		}
		return value, fault
	}
	return value, nil
}

// Standard returns text as standard JSON with every line in its place.
func Standard(text string) (string, error) {
	value, err := Parse(text)
	if err != nil {
		return "", err
	}
	value.Standardize()
	standard := value.Pack()
	for offset, c := range standard {
		if c != ' ' { // Standardize only overwrites with spaces, so this brings back what was masked
			standard[offset] = text[offset]
		}
	}
	return string(standard), nil
}

// tooDeep returns the offset at which text passes the nesting limit, or -1.
// The parser recurses, so this must be known before it runs.
func tooDeep(text string) int {
	skipTo := func(i int, end string) int {
		if n := strings.Index(text[i+2:], end); n >= 0 {
			return i + 1 + n + len(end)
		}
		return len(text)
	}
	for i, depth := 0, 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case strings.HasPrefix(text[i:], "//"):
			i = skipTo(i, "\n")
		case strings.HasPrefix(text[i:], "/*"):
			i = skipTo(i, "*/")
		case c == '{' || c == '[':
			if depth++; depth > limit.Nesting {
				return i
			}
		case c == '}' || c == ']':
			depth--
		}
	}
	return -1
}
