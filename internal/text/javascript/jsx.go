package javascript

import (
	"strings"

	"yarn2bun/internal/base/limit"
)

// tryElement reads a JSX element. If the "<" starts none, as in a generic arrow function, it reads nothing.
func (l *lexer) tryElement() bool {
	if l.retries <= 0 {
		return false
	}
	start, found, pieces := l.at, len(l.found), len(l.pieces)
	if l.element() {
		return true
	}
	l.at, l.found, l.pieces = start, l.found[:found], l.pieces[:pieces]
	l.retries--
	return false
}

func (l *lexer) element() bool {
	if l.depth >= limit.Nesting {
		return false
	}
	l.depth++
	defer func() { l.depth-- }()

	l.at++
	if l.name() == "" && !strings.HasPrefix(l.text[l.at:], ">") {
		return false
	}
	for l.skipBlank(); !l.accept(">"); l.skipBlank() {
		if l.accept("/>") {
			return true
		}
		if !l.attributePart() {
			return false
		}
	}
	return l.children()
}

// attributePart reads a name, a sign or a value inside an opening tag.
func (l *lexer) attributePart() bool {
	if l.at == len(l.text) {
		return false
	}
	switch c := l.text[l.at]; {
	case isWordByte(c):
		l.name()
	case c == '=' || c == '-' || c == '.' || c == ':':
		l.at++
	case c == '"' || c == '\'':
		start := l.at
		l.at++
		l.skipPast(l.text[start:l.at])
		l.keep(ElementText, start)
	case c == '<': // the arguments of a generic component
		l.skipPast(">")
	case l.accept("{"):
		l.braces()
	default:
		return false
	}
	return true
}

// children reads the content of an element, and its closing tag. Its text cannot hold a ">" or a "}".
func (l *lexer) children() bool {
	for {
		n := strings.IndexAny(l.text[l.at:], "<>{}")
		if n < 0 {
			return false
		}
		l.at += n
		l.keep(ElementText, l.at-n)
		switch {
		case l.accept("</"):
			l.skipPast(">")
			return true
		case l.accept("{"):
			l.braces()
		case l.text[l.at] != '<' || !l.element():
			return false
		}
	}
}
