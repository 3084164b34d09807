package javascript

import (
	"slices"
	"strings"

	"yarn2bun/internal/text/span"
)

// Piece is a part of a program that is no code. A template may have other pieces in it.
type Piece struct {
	Kind       PieceKind
	Start, End int
}

// PieceKind is the kind of a Piece.
type PieceKind int

// The kinds of pieces.
const (
	Comment PieceKind = iota
	String            // also a template, with its quotes
	Regexp
	ElementText // the text or an attribute of a JSX element
)

func (l *lexer) keep(kind PieceKind, start int) {
	if l.keepsPieces {
		l.pieces = append(l.pieces, Piece{kind, start, l.at})
	}
}

// Pieces returns the pieces of a program, in the order of their starts.
func Pieces(text string, mayHaveJSX bool) []Piece {
	l := newLexer(text, 0, mayHaveJSX)
	for l.keepsPieces = true; l.at < len(text); {
		l.token()
	}
	slices.SortStableFunc(l.pieces, func(a, b Piece) int { return a.Start - b.Start })
	return l.pieces
}

// Literal reads the string or template from start up to end. What a template fills in reads as a variable of the
// shell. It reports false for a string that is not closed, or has an escape other than of a quote or a backslash.
func Literal(text string, start, end int) (span.String, bool) {
	quote := text[start : start+1]
	if end-start < 2 || text[end-1:end] != quote {
		return span.String{}, false
	}
	b := span.NewBuilder(text, start+1)
	for l := (&lexer{text: text[:end], at: start + 1}); l.at < end-1; {
		switch at := l.at; {
		case quote == "`" && l.accept("${"):
			l.braces()
			b.Refer(span.Unknown(text, at, l.at))
		case l.accept(`\`):
			if l.at++; !strings.ContainsAny(text[at+1:l.at], "\\'\"`$") {
				return span.String{}, false
			}
			b.Add(text[at+1:l.at], at, l.at)
		default:
			l.at++
			b.Copy(at, l.at)
		}
	}
	s := b.String(func(added string) (string, bool) {
		return strings.NewReplacer(`\`, `\\`, quote, `\`+quote).Replace(added), !strings.ContainsAny(added, "$\r\n")
	})
	s.Start, s.End = start, end
	return s, true
}

// Callee returns the function, such as "console.log", among whose arguments an offset is, and where its "(" stands.
// It returns "" outside any call, and in the body of a function.
func Callee(text string, pieces []Piece, offset int) (name string, open int) {
	const farthest = 2000
	depth := 0
	i, _ := slices.BinarySearchFunc(pieces, offset, func(p Piece, at int) int { return p.Start - at })
	for open = offset - 1; open >= max(offset-farthest, 0); open-- {
		for i > 0 && pieces[i-1].Start > open {
			i--
		}
		if i > 0 && open < pieces[i-1].End && pieces[i-1].End <= offset {
			open = pieces[i-1].Start
			continue
		}
		switch c := text[open]; {
		case c == ')' || c == '}':
			depth++
		case (c == '(' || c == '{') && depth > 0:
			depth--
		case c == '(':
			return NameBefore(text, open), open
		case c == ';' && depth == 0, c == '{' && strings.ContainsAny(lastMark(text[:open]), ")>"):
			return "", 0
		}
	}
	return "", 0
}

func lastMark(code string) string {
	code = strings.TrimRight(code, " \t\r\n")
	return code[max(len(code)-1, 0):]
}

// NameBefore returns the name, with its dots, that ends at an offset.
func NameBefore(text string, offset int) string {
	start := offset
	for start > 0 && (isWordByte(text[start-1]) || text[start-1] == '.') {
		start--
	}
	return text[start:offset]
}

// Label returns the property or variable that the value at an offset is given to, as in `command: "…"`, or "".
func Label(text string, offset int) string {
	before := strings.TrimRight(text[:offset], " \t\r\n")
	if strings.HasSuffix(before, "==") || strings.HasSuffix(before, "!=") || !strings.ContainsAny(lastMark(before), ":=") {
		return ""
	}
	return NameBefore(text, len(strings.TrimRight(before[:len(before)-1], " \t\"'")))
}
