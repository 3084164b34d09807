package span

import (
	"encoding/json"
	"strconv"
	"strings"
	"unicode/utf16"

	"yarn2bun/internal/base/jsonio"
)

// JSON reads the JSON string that source has from start up to end, quotes included.
func JSON(source string, start, end int) (String, bool) {
	var whole string
	if end-start < 2 || source[start] != '"' || json.Unmarshal([]byte(source[start:end]), &whole) != nil {
		return String{}, false
	}
	b := NewBuilder(source, start+1)
	for at := start + 1; at < end-1; {
		text, size := source[at:at+1], 1
		if text == `\` {
			size = escapeSize(source[at : end-1])
			_ = json.Unmarshal([]byte(`"`+source[at:at+size]+`"`), &text) // the whole string is valid
		}
		b.Add(text, at, at+size)
		at += size
	}
	s := b.String(escapeJSON)
	s.Start, s.End = start, end
	return s, s.Value == whole
}

// escapeSize returns the length of the valid escape that text starts with. A surrogate pair counts as one.
func escapeSize(text string) int {
	const one = len(`\u0000`)
	if text[1] != 'u' {
		return 2
	}
	code, _ := strconv.ParseUint(text[2:one], 16, 16)
	if utf16.IsSurrogate(rune(code)) && strings.HasPrefix(text[one:], `\u`) {
		return 2 * one
	}
	return one
}

func escapeJSON(text string) (string, bool) {
	withQuotes := jsonio.Quote(text)
	return withQuotes[1 : len(withQuotes)-1], true
}
