// Package jsonio reads and writes JSON without reflection, keeping the order of keys.
//
// A caller walks the text itself: it asks a Lexer what comes next, and takes or skips that value.
// Strings without escapes are parts of the input, so most reading allocates nothing.
package jsonio

import (
	"fmt"
	"strconv"
	"strings"
)

// Lexer reads one JSON value. The first error sticks, and ends all loops.
// The zero value is ready for Reset.
type Lexer struct {
	text string
	pos  int
	// nextEscape is the offset of the first backslash that may not have been read, or len(text).
	nextEscape int
	depth      int // of Skip
	fault      *SyntaxError
	lists      lists
}

// SyntaxError is a fault at a 1-based line of a JSON text.
type SyntaxError struct {
	Line   int
	Reason string
}

func (e *SyntaxError) Error() string { return e.Reason }

// NewLexer returns a lexer over text.
func NewLexer(text string) *Lexer {
	l := new(Lexer)
	l.Reset(text)
	return l
}

// Reset starts over with new text. What was read before stays valid.
func (l *Lexer) Reset(text string) {
	l.text, l.pos, l.depth, l.fault = text, 0, 0, nil
	l.findEscape()
}

// Ok reports whether there has been no fault.
func (l *Lexer) Ok() bool { return l.fault == nil }

// GetPos returns the offset of the first byte that has not been read.
func (l *Lexer) GetPos() int { return l.pos }

// Finish checks that the text is used up, and returns the first fault as a *SyntaxError.
// The error never quotes a string of the input, which may hold a secret.
func (l *Lexer) Finish() error {
	if l.peek(); l.pos < len(l.text) {
		l.Failf("invalid character '%c' after top-level value", l.text[l.pos])
	}
	if l.fault == nil {
		return nil
	}
	return l.fault
}

// Failf makes the lexer fail at its current place.
func (l *Lexer) Failf(format string, args ...any) { l.fail(fmt.Sprintf(format, args...)) }

// fail also moves to the end of the text, so that nothing more is read.
func (l *Lexer) fail(reason string) {
	if l.fault == nil {
		l.fault = &SyntaxError{Line: strings.Count(l.text[:l.pos], "\n") + 1, Reason: reason}
	}
	l.pos = len(l.text)
}

func (l *Lexer) failSyntax() {
	if l.pos == len(l.text) {
		l.fail("the JSON stops short")
	} else {
		l.fail("syntax error")
	}
}

// failExpecting fails where another kind of value should have started.
func (l *Lexer) failExpecting(what string) {
	if c := l.peek(); strings.IndexByte(`"{[tfn-0123456789`, c) >= 0 {
		l.fail("expected " + what)
	} else {
		l.failSyntax()
	}
}

// peek passes over white space, and returns the next byte, or 0 at the end.
func (l *Lexer) peek() byte {
	for ; l.pos < len(l.text); l.pos++ {
		if c := l.text[l.pos]; c > ' ' || (c != ' ' && c != '\n' && c != '\t' && c != '\r') {
			return c
		}
	}
	return 0
}

// take consumes the next byte if it is c.
func (l *Lexer) take(c byte) bool {
	if l.peek() != c {
		return false
	}
	l.pos++
	return true
}

// IsText reports whether the next value is a string.
func (l *Lexer) IsText() bool { return l.peek() == '"' }

// IsObject reports whether the next value is an object.
func (l *Lexer) IsObject() bool { return l.peek() == '{' }

// IsArray reports whether the next value is an array.
func (l *Lexer) IsArray() bool { return l.peek() == '[' }

// IsNull reports whether the next value is null.
func (l *Lexer) IsNull() bool { return l.peek() == 'n' }

// IsBool reports whether the next value is true or false.
func (l *Lexer) IsBool() bool {
	c := l.peek()
	return c == 't' || c == 'f'
}

// Object calls member for each key whose value is not null. member must consume the value.
func (l *Lexer) Object(member func(key string)) {
	for more := l.open('{', '}'); more; more = l.next('}') {
		if key := l.key(); l.IsNull() {
			l.word("null")
		} else if l.Ok() {
			member(key)
		}
	}
}

// ObjectWithNulls is Object for a reader to which a key matters even if its value is null.
func (l *Lexer) ObjectWithNulls(member func(key string)) {
	for more := l.open('{', '}'); more; more = l.next('}') {
		if key := l.key(); l.Ok() {
			l.peek()
			member(key)
		}
	}
}

// TakeLabel consumes the start of an object's next member if it is spelled exactly as label,
// which has the form `,"name":` and no escape. The member function of Object may call it after
// its own value, and must then consume that member's value too. That is faster than reading the key.
func (l *Lexer) TakeLabel(label string) bool {
	end := l.pos + len(label)
	if end > len(l.text) || l.text[end-1] != ':' || l.text[l.pos:end] != label {
		return false
	}
	l.pos = end
	return true
}

// Array calls item for each element. item must consume it.
func (l *Lexer) Array(item func()) {
	for more := l.open('[', ']'); more; more = l.next(']') {
		item()
	}
}

// open consumes an opening bracket, and reports whether something comes before the closing one.
func (l *Lexer) open(opening, closing byte) bool {
	if !l.take(opening) {
		l.failExpecting(string(opening))
		return false
	}
	return !l.take(closing)
}

// next consumes a comma or the closing bracket, and reports whether it was the comma.
func (l *Lexer) next(closing byte) bool {
	if l.take(',') {
		return true
	}
	if !l.take(closing) {
		l.failSyntax()
	}
	return false
}

// key reads a member's name and its colon.
func (l *Lexer) key() string {
	key := l.Text()
	if !l.take(':') {
		l.failSyntax()
	}
	return key
}

// word consumes true, false or null.
func (l *Lexer) word(word string) {
	if strings.HasPrefix(l.text[l.pos:], word) {
		l.pos += len(word)
	} else {
		l.failSyntax()
	}
}

// Bool reads true or false.
func (l *Lexer) Bool() bool {
	switch l.peek() {
	case 't':
		l.word("true")
		return l.Ok()
	case 'f':
		l.word("false")
	default:
		l.failExpecting("bool")
	}
	return false
}

// Int reads a whole number.
func (l *Lexer) Int() int {
	n, err := strconv.ParseInt(l.number(), 10, 64)
	if err != nil {
		l.fail(err.Error())
	}
	return int(n)
}

// number reads the text of a number.
func (l *Lexer) number() string {
	if c := l.peek(); c != '-' && !isDigit(c) {
		l.failExpecting("number")
		return ""
	}
	start := l.pos
	l.takeOneOf("-")
	l.digits()
	if l.takeOneOf(".") {
		l.digits()
	}
	if l.takeOneOf("eE") {
		l.takeOneOf("+-")
		l.digits()
	}
	return l.text[start:l.pos]
}

// takeOneOf consumes the very next byte if it is among chars.
func (l *Lexer) takeOneOf(chars string) bool {
	if l.pos == len(l.text) || strings.IndexByte(chars, l.text[l.pos]) < 0 {
		return false
	}
	l.pos++
	return true
}

// digits consumes at least one digit.
func (l *Lexer) digits() {
	start := l.pos
	for l.pos < len(l.text) && isDigit(l.text[l.pos]) {
		l.pos++
	}
	if l.pos == start {
		l.failSyntax()
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// deepestSkip keeps the stack small. It is the limit of encoding/json.
const deepestSkip = 10_000

// SkipRecursive consumes the next value, whatever it is, and checks its syntax.
func (l *Lexer) SkipRecursive() {
	if l.depth++; l.depth > deepestSkip {
		l.Failf("nested deeper than the limit of %d levels", deepestSkip)
	}
	switch l.peek() {
	case '"':
		l.skipText()
	case '{':
		l.ObjectWithNulls(func(string) { l.SkipRecursive() })
	case '[':
		l.Array(l.SkipRecursive)
	case 't', 'f':
		l.Bool()
	case 'n':
		l.word("null")
	default:
		l.number()
	}
	l.depth--
}

// Raw consumes the next value and returns its text, or "" after a fault.
func (l *Lexer) Raw() string {
	l.peek()
	start := l.pos
	if l.SkipRecursive(); !l.Ok() {
		return ""
	}
	return l.text[start:l.pos]
}
