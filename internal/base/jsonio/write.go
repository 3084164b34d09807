package jsonio

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"yarn2bun/pkg/model"
)

// AppendText appends s as a JSON string, escaped exactly as Bun 1.5 does it.
// A byte that is not UTF-8 becomes U+FFFD.
func AppendText(b []byte, s string) []byte {
	b = append(b, '"')
	for {
		plain := plainPrefix(s)
		b = append(b, s[:plain]...)
		if plain == len(s) {
			return append(b, '"')
		}
		char, size := utf8.DecodeRuneInString(s[plain:])
		b, s = appendChar(b, char), s[plain+size:]
	}
}

func appendChar(b []byte, char rune) []byte {
	if i := strings.IndexRune(escapedChars, char); i >= 0 {
		return append(b, '\\', escapeLetters[i])
	}
	if char < ' ' || char == '\u2028' || char == '\u2029' || char == '\uFEFF' {
		return fmt.Appendf(b, `\u%04X`, char)
	}
	return utf8.AppendRune(b, char)
}

// plainPrefix returns how many bytes at the start of s are ASCII that stands for itself in a JSON string.
func plainPrefix(s string) int {
	n := 0
	for n+8 <= len(s) && arePlain(s[n:n+8]) {
		n += 8
	}
	if n+8 > len(s) && len(s) >= 8 && arePlain(s[len(s)-8:]) {
		return len(s)
	}
	for n < len(s) && isPlain(s[n]) {
		n++
	}
	return n
}

func isPlain(c byte) bool { return c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\' }

// arePlain is isPlain for eight bytes at once. A byte's top bit shows that it is not ASCII,
// or that a subtraction went below zero: for a control character, a quote or a backslash.
func arePlain(s string) bool {
	const eachByte = 0x0101010101010101
	word := uint64(s[7])<<56 | uint64(s[6])<<48 | uint64(s[5])<<40 | uint64(s[4])<<32 |
		uint64(s[3])<<24 | uint64(s[2])<<16 | uint64(s[1])<<8 | uint64(s[0])
	control := word - ' '*eachByte
	quote := (word ^ '"'*eachByte) - eachByte
	backslash := (word ^ '\\'*eachByte) - eachByte
	return (word|control|quote|backslash)&(0x80*eachByte) == 0
}

// Quote returns s as a JSON string.
func Quote(s string) string { return string(AppendText(nil, s)) }

// AppendList appends the items between the two brackets, with commas.
func AppendList[T any](b []byte, brackets string, items []T, item func([]byte, T) []byte) []byte {
	b = append(b, brackets[0])
	for i := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = item(b, items[i])
	}
	return append(b, brackets[1])
}

// AppendTexts appends an array of strings.
func AppendTexts(b []byte, list []string) []byte { return AppendList(b, "[]", list, AppendText) }

// AppendPairs appends an object of strings.
func AppendPairs(b []byte, pairs model.Pairs) []byte { return AppendList(b, "{}", pairs, appendPair) }

func appendPair(b []byte, pair model.Pair) []byte {
	b = AppendText(b, pair.Name)
	b = append(b, ':')
	return AppendText(b, pair.Value)
}
