package jsonio

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Text reads a string. It does not check that the string is UTF-8.
func (l *Lexer) Text() string {
	if l.peek() != '"' {
		l.failExpecting("string")
		return ""
	}
	rest := l.text[l.pos+1 : l.nextEscape]
	end := strings.IndexByte(rest, '"')
	if end < 0 {
		return l.escapedText()
	}
	l.pos += end + len(`""`)
	return rest[:end]
}

func (l *Lexer) escapedText() string {
	var short [128]byte
	return string(l.appendText(short[:0]))
}

// skipText is Text without a result, and mostly without allocating.
func (l *Lexer) skipText() {
	if end := strings.IndexByte(l.text[l.pos+1:l.nextEscape], '"'); end >= 0 {
		l.pos += end + len(`""`)
		return
	}
	var short [256]byte
	l.appendText(short[:0])
}

// appendText reads the string whose opening quote is the next byte, from one escape to the next.
func (l *Lexer) appendText(b []byte) []byte {
	for l.pos++; ; l.findEscape() {
		plain, _, isClosed := strings.Cut(l.text[l.pos:l.nextEscape], `"`)
		b = append(b, plain...)
		l.pos += len(plain)
		if isClosed {
			l.pos++
			return b
		}
		if l.pos == len(l.text) {
			l.fail("unterminated string literal")
			return nil
		}
		b = utf8.AppendRune(b, l.escape())
	}
}

// findEscape looks ahead once, so that the strings before the backslash need no search of their own.
func (l *Lexer) findEscape() {
	l.nextEscape = len(l.text)
	if distance := strings.IndexByte(l.text[l.pos:], '\\'); distance >= 0 {
		l.nextEscape = l.pos + distance
	}
}

// Each of escapeLetters, after a backslash, stands for the character at its place in escapedChars.
const (
	escapeLetters = `"\bfnrt/`
	escapedChars  = "\"\\\b\f\n\r\t/"
)

// escape reads a backslash and what belongs to it. Half of a surrogate pair gives U+FFFD.
func (l *Lexer) escape() rune {
	const unitSize = len(`\u0000`)
	rest := l.text[l.pos:]
	if len(rest) > 1 {
		if i := strings.IndexByte(escapeLetters, rest[1]); i >= 0 {
			l.pos += 2
			return rune(escapedChars[i])
		}
	}
	first, ok := codeUnit(rest)
	if !ok {
		l.fail("incorrectly escaped bytes")
		return 0
	}
	l.pos += unitSize
	if !utf16.IsSurrogate(first) {
		return first
	}
	second, _ := codeUnit(rest[unitSize:])
	char := utf16.DecodeRune(first, second)
	if char != utf8.RuneError {
		l.pos += unitSize
	}
	return char
}

// codeUnit reads the \uXXXX at the start of text.
func codeUnit(text string) (unit rune, ok bool) {
	hex, ok := strings.CutPrefix(text, `\u`)
	if !ok || len(hex) < 4 {
		return 0, false
	}
	n, err := strconv.ParseUint(hex[:4], 16, 16)
	return rune(n), err == nil
}
