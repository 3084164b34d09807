// Package jsonio reads and writes JSON without reflection, keeping the order of keys.
package jsonio

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unsafe"

	"github.com/mailru/easyjson/jlexer"

	"yarn2bun/pkg/model"
)

// Lexer reads one JSON value. The first error sticks and ends all loops.
// The strings that it returns share the memory of its input.
type Lexer struct{ jlexer.Lexer }

// NewLexer returns a lexer over text.
func NewLexer(text string) *Lexer {
	l := new(Lexer)
	l.Reset(text)
	return l
}

// Reset starts over with new text.
func (l *Lexer) Reset(text string) {
	// The lexer never writes to its data.
	l.Lexer = jlexer.Lexer{Data: unsafe.Slice(unsafe.StringData(text), len(text))}
}

// Object calls member for each key whose value is not null. member must consume the value.
func (l *Lexer) Object(member func(key string)) {
	l.Delim('{')
	for !l.IsDelim('}') {
		key := l.UnsafeFieldName(false)
		l.WantColon()
		if l.IsNull() {
			l.Skip()
		} else {
			member(key)
		}
		l.WantComma()
	}
	l.Delim('}')
}

// ObjectWithNulls is Object for a reader to which a key matters even if its value is null.
func (l *Lexer) ObjectWithNulls(member func(key string)) {
	l.Delim('{')
	for !l.IsDelim('}') {
		key := l.UnsafeFieldName(false)
		l.WantColon()
		member(key)
		l.WantComma()
	}
	l.Delim('}')
}

// Array calls item for each element. item must consume it.
func (l *Lexer) Array(item func()) {
	l.Delim('[')
	for !l.IsDelim(']') {
		item()
		l.WantComma()
	}
	l.Delim(']')
}

// IsText reports whether the next value is a string.
func (l *Lexer) IsText() bool { return l.CurrentToken() == jlexer.TokenString }

// IsBool reports whether the next value is true or false.
func (l *Lexer) IsBool() bool { return l.CurrentToken() == jlexer.TokenBool }

// IsObject reports whether the next value is an object.
func (l *Lexer) IsObject() bool { return l.Ok() && l.IsDelim('{') && l.Ok() }

// IsArray reports whether the next value is an array.
func (l *Lexer) IsArray() bool { return l.Ok() && l.IsDelim('[') && l.Ok() }

// Text reads a string.
func (l *Lexer) Text() string { return l.UnsafeString() }

// Texts reads an array of strings.
func (l *Lexer) Texts() (list []string) {
	l.Array(func() { list = append(list, l.Text()) })
	return list
}

// Pairs reads an object of strings.
func (l *Lexer) Pairs() model.Pairs {
	var few [32]model.Pair
	pairs := few[:0]
	l.Object(func(key string) { pairs = append(pairs, model.Pair{Name: key, Value: l.Text()}) })
	return append(model.Pairs(nil), pairs...)
}

// Bin reads a path or an object of commands.
func (l *Lexer) Bin() model.Bin {
	if l.IsText() {
		return model.Bin{Path: l.Text()}
	}
	return model.Bin{Commands: l.Pairs()}
}

// SyntaxError is a fault at a 1-based line of a JSON text.
type SyntaxError struct {
	Line   int
	Reason string
}

func (e *SyntaxError) Error() string { return e.Reason }

// Finish checks that the text is used up, and returns the first fault as a
// *SyntaxError. The error never quotes the input, which may hold a secret.
func (l *Lexer) Finish() error {
	l.Consumed()
	err := l.Error()
	if err == nil {
		return nil
	}
	offset, reason := l.GetPos(), err.Error()
	var lexical *jlexer.LexerError
	if errors.As(err, &lexical) {
		offset, reason = lexical.Offset, lexical.Reason
	} else if errors.Is(err, io.EOF) {
		reason = "the JSON stops short"
	}
	before := l.Data[:min(max(offset, 0), len(l.Data))]
	return &SyntaxError{Line: strings.Count(string(before), "\n") + 1, Reason: reason}
}

// Failf makes the lexer fail at its current place.
func (l *Lexer) Failf(format string, args ...any) { l.AddError(fmt.Errorf(format, args...)) }
