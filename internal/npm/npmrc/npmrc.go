// Package npmrc reads the syntax of .npmrc files, which Yarn v1 and Bun share. What the keys mean is up to each of them.
package npmrc

import (
	"encoding/base64"
	"strings"

	"yarn2bun/internal/base/jsonio"
)

// Line is one setting. Variables are not replaced.
type Line struct {
	Key, Value string
	// Raw is the value as it is written, with its quotes and its comment.
	Raw    string
	Number int
}

// Parse returns the settings above the first [section], in their order. Lines end with LF or CR LF.
// A key without a value is "true".
func Parse(text string) (lines []Line) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' || line[0] == ';' {
			continue
		}
		if line[0] == '[' && strings.HasSuffix(line, "]") {
			break
		}
		key, raw, hasValue := strings.Cut(line, "=")
		if !hasValue {
			raw = "true"
		}
		lines = append(lines, Line{Key: decode(key), Value: decode(raw), Raw: strings.TrimSpace(raw), Number: number})
	}
	return lines
}

// IsQuoted reports whether a raw value is in single or double quotes.
func IsQuoted(raw string) bool {
	return len(raw) >= 2 && raw[0] == raw[len(raw)-1] && (raw[0] == '"' || raw[0] == '\'')
}

// decode returns the content of a quoted text, or a bare one up to its comment, which needs no blank before it.
func decode(raw string) string {
	raw = strings.TrimSpace(raw)
	if IsQuoted(raw) {
		if raw[0] == '\'' {
			return raw[1 : len(raw)-1]
		}
		l := jsonio.NewLexer(raw)
		if text := l.Text(); l.Finish() == nil {
			return text
		}
		return raw
	}
	var text strings.Builder
	for i := 0; i < len(raw) && raw[i] != ';' && raw[i] != '#'; i++ {
		if raw[i] == '\\' && i+1 < len(raw) && strings.ContainsRune(`\;#`, rune(raw[i+1])) {
			i++
		}
		text.WriteByte(raw[i])
	}
	return strings.TrimSpace(text.String())
}

// DecodePassword reads the base64 of a _password as Node does: with either alphabet, and with or without padding.
func DecodePassword(encoded string) string {
	encoded, _, _ = strings.Cut(encoded, "=")
	digits := strings.Map(func(r rune) rune {
		switch {
		case r == '-':
			return '+'
		case r == '_':
			return '/'
		case r == '+' || r == '/' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z':
			return r
		}
		return -1
	}, encoded)
	password, _ := base64.RawStdEncoding.DecodeString(digits) // a stray last digit leaves what came before it
	return string([]rune(string(password)))
}

// Basic returns the Authorization header for "user:password".
func Basic(userAndPassword string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(userAndPassword))
}
