package jsonio

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"yarn2bun/pkg/model"
)

// plain marks the bytes that stand for themselves in a JSON string.
var plain = func() (set [256]bool) {
	for c := ' '; c < utf8.RuneSelf; c++ {
		set[c] = c != '"' && c != '\\'
	}
	return set
}()

// AppendText appends s as a JSON string, escaped exactly as Bun 1.5 does it.
func AppendText(b []byte, s string) []byte {
	b = append(b, '"')
	for {
		n := 0
		for n < len(s) && plain[s[n]] {
			n++
		}
		b = append(b, s[:n]...)
		if n == len(s) {
			return append(b, '"')
		}
		r, size := utf8.DecodeRuneInString(s[n:])
		s = s[n+size:]
		if i := strings.IndexRune("\"\\\b\f\n\r\t", r); i >= 0 {
			b = append(b, '\\', `"\bfnrt`[i])
		} else if r < ' ' || r == '\u2028' || r == '\u2029' || r == '\uFEFF' {
			b = fmt.Appendf(b, `\u%04X`, r)
		} else {
			b = utf8.AppendRune(b, r)
		}
	}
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
func AppendPairs(b []byte, pairs model.Pairs) []byte {
	return AppendList(b, "{}", pairs, func(b []byte, p model.Pair) []byte {
		return AppendText(append(AppendText(b, p.Name), ':'), p.Value)
	})
}
