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
	if err := CheckDepth(text); err != nil {
		return hujson.Value{}, err
	}
	value, err := hujson.Parse([]byte(textfile.MaskLegacy(text)))
	if err != nil {
		return value, syntaxError(err)
	}
	return value, nil
}

// CheckDepth refuses a text that passes the nesting limit, with a *jsonio.SyntaxError.
func CheckDepth(text string) error {
	at := tooDeep(text)
	if at < 0 {
		return nil
	}
	return &jsonio.SyntaxError{
		Line:   strings.Count(text[:at], "\n") + 1,
		Reason: fmt.Sprintf("nested deeper than the limit of %d levels", limit.Nesting),
	}
}

// syntaxError takes apart the parser's "hujson: line 1, column 2: reason".
func syntaxError(err error) *jsonio.SyntaxError {
	fault := &jsonio.SyntaxError{Reason: err.Error()}
	var column int
	if n, _ := fmt.Sscanf(err.Error(), "hujson: line %d, column %d:", &fault.Line, &column); n == 2 {
		fault.Reason = strings.SplitN(err.Error(), ": ", 3)[2]
	}
	return fault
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
	depth := 0
	for offset := 0; offset < len(text); offset += tokenSize(text[offset:]) {
		switch text[offset] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		if depth > limit.Nesting {
			return offset
		}
	}
	return -1
}

// tokenSize returns the length of the string or comment that text starts with, and 1 for anything else.
func tokenSize(text string) int {
	switch {
	case text[0] == '"':
		return stringSize(text)
	case strings.HasPrefix(text, "//"):
		return commentSize(text, "\n")
	case strings.HasPrefix(text, "/*"):
		return commentSize(text, "*/")
	}
	return 1
}

func stringSize(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

func commentSize(text, closing string) int {
	_, after, _ := strings.Cut(text[len("/*"):], closing)
	return len(text) - len(after)
}
