// Package javascript reads just enough of JavaScript, TypeScript and the formats that embed them to find the modules
// that a file names, and to tell its code from its comments and strings.
package javascript

import (
	"strings"

	"yarn2bun/internal/base/limit"
)

// Reference is a module that a file names.
type Reference struct {
	Specifier string
	Offset    int
	Kind      ReferenceKind
}

// ReferenceKind says how a module is named.
type ReferenceKind int

// The kinds of references.
const (
	ValueImport ReferenceKind = iota // what the code loads when it runs
	TypeImport                       // import type
	TypesEntry                       // /// <reference types="…" />
)

// maxRetries bounds how often a "<" may turn out to start no JSX element, since each costs a second reading.
const maxRetries = 64

// A lexer reads just enough of JavaScript, TypeScript and JSX to tell code from comments, strings, templates,
// regular expressions and the text of elements. It takes any input, and finds nothing in what it cannot read.
type lexer struct {
	text  string
	at    int
	found []Reference
	// pieces are kept only if keepsPieces is set.
	pieces      []Piece
	keepsPieces bool
	// retries is how many more times a "<" may be mistaken for JSX. It is 0 in a file that cannot have any.
	retries int
	depth   int
	// wantsValue is true where an expression may start, so that "/" opens a regular expression and "<" an element.
	wantsValue bool
	// isTypeOnly is true if the last import or export was followed by "type".
	isTypeOnly bool
}

func newLexer(text string, start int, mayHaveJSX bool) *lexer {
	l := &lexer{text: text, at: start, wantsValue: true}
	if mayHaveJSX {
		l.retries = maxRetries
	}
	if strings.HasPrefix(text[start:], "#!") {
		l.skipPast("\n")
	}
	return l
}

// ImportsOfCode returns the references in JavaScript or TypeScript.
func ImportsOfCode(text string, mayHaveJSX bool) []Reference { return inCode(text, 0, mayHaveJSX) }

// inCode returns the references in the code that text has from start on.
func inCode(text string, start int, mayHaveJSX bool) []Reference {
	l := newLexer(text, start, mayHaveJSX)
	for last := lastKeyword(text, start); l.at <= last; {
		l.token()
	}
	return l.found
}

// lastKeyword returns the offset after which no reference can start. Most files have theirs at the top.
func lastKeyword(text string, start int) int {
	last := -1
	for _, word := range []string{"import", "require", "from", "jest.", "vi.", "<reference"} {
		for at := max(start, last); ; {
			n := strings.Index(text[at:], word)
			if n < 0 {
				break
			}
			last, at = at+n, at+n+len(word)
		}
	}
	return last
}

// token reads one token, comment or piece of white space.
func (l *lexer) token() {
	start, c := l.at, l.text[l.at]
	switch {
	case isSpace(c):
		l.at++
	case isWordByte(c):
		l.word()
	case c == '"' || c == '\'':
		l.skipString()
		l.keep(String, start)
		l.wantsValue = false
	case c == '`':
		l.template()
		l.keep(String, start)
	case c == '/':
		l.slash()
	case c == '<' && l.wantsValue && l.tryElement():
		l.wantsValue = false
	default:
		l.punctuation(c)
	}
}

func (l *lexer) punctuation(c byte) {
	l.at++
	switch c {
	case ')', ']':
		l.wantsValue = false
	case '.':
		if l.accept("..") {
			l.wantsValue = true
			return
		}
		l.skipBlank()
		l.name() // a property, whatever it is called
		l.wantsValue = false
	case '!': // "a! / b" and "!/b/" both leave what is expected as it was
	case '+', '-', '<':
		isDoubled := l.accept(l.text[l.at-1 : l.at])
		l.wantsValue = !isDoubled
	default:
		l.wantsValue = true
	}
}

// braces reads code up to the "}" that closes a "{" which has been read.
func (l *lexer) braces() {
	if l.depth >= limit.Nesting {
		l.at = len(l.text)
		return
	}
	l.depth++
	l.wantsValue = true
	for open := 1; open > 0 && l.at < len(l.text); l.token() {
		switch l.text[l.at] {
		case '{':
			open++
		case '}':
			open--
		}
	}
	l.depth--
}

func (l *lexer) slash() {
	start := l.at
	switch {
	case l.skipComment():
		l.tripleSlash(start)
	case l.wantsValue && l.skipRegexp():
		l.keep(Regexp, start)
		l.wantsValue = false
	default:
		l.at++
		l.wantsValue = true
	}
}

// skipRegexp skips a regular expression, unless the line ends before it does.
func (l *lexer) skipRegexp() bool {
	inClass := false
	for i := l.at + 1; i < len(l.text) && l.text[i] != '\n'; i++ {
		switch c := l.text[i]; {
		case c == '\\':
			i++
		case c == '[' || c == ']':
			inClass = c == '['
		case c == '/' && !inClass:
			l.at = i + 1
			return true
		}
	}
	return false
}

// skipString skips a quoted string. One that is not closed ends with its line.
func (l *lexer) skipString() {
	quote := l.text[l.at]
	for l.at++; l.at < len(l.text); {
		c := l.text[l.at]
		l.at++
		if c == quote || c == '\n' {
			return
		}
		if c == '\\' && !l.accept("\r\n") {
			l.at = min(l.at+1, len(l.text))
		}
	}
}

func (l *lexer) template() {
	for l.at++; l.at < len(l.text) && !l.accept("`"); {
		switch {
		case l.accept("${"):
			l.braces()
		case l.text[l.at] == '\\':
			l.at = min(l.at+2, len(l.text))
		default:
			l.at++
		}
	}
	l.wantsValue = false
}

func (l *lexer) skipComment() bool {
	start := l.at
	switch {
	case l.accept("//"):
		l.skipPast("\n")
	case l.accept("/*"):
		l.skipPast("*/")
	default:
		return false
	}
	l.keep(Comment, start)
	return true
}

// skipBlank skips white space and comments.
func (l *lexer) skipBlank() {
	for l.at < len(l.text) {
		if isSpace(l.text[l.at]) {
			l.at++
		} else if !l.skipComment() {
			return
		}
	}
}

// skipPast moves behind the next end, or to the end of the text.
func (l *lexer) skipPast(end string) {
	if n := strings.Index(l.text[l.at:], end); n >= 0 {
		l.at += n + len(end)
	} else {
		l.at = len(l.text)
	}
}

// accept skips prefix if it comes next.
func (l *lexer) accept(prefix string) bool {
	if !strings.HasPrefix(l.text[l.at:], prefix) {
		return false
	}
	l.at += len(prefix)
	return true
}

// name reads an identifier, a keyword or a number.
func (l *lexer) name() string {
	start := l.at
	for l.at < len(l.text) && isWordByte(l.text[l.at]) {
		l.at++
	}
	return l.text[start:l.at]
}

func isSpace(c byte) bool { return c <= ' ' }

func isWordByte(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_' || c == '$' || c == '#' || c >= 0x80
}
