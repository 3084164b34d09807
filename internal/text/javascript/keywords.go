package javascript

import (
	"slices"
	"strings"
)

// word reads a word that is no property, and the reference that it starts.
func (l *lexer) word() {
	word := l.name()
	l.wantsValue = false
	ahead := l.copy() // looks ahead without moving l
	switch word {
	case "import":
		l.isTypeOnly = ahead.isFollowedByType()
		ahead = l.copy()
		if ahead.acceptAll(".", "meta", ".", "resolve", "(") || ahead.acceptAll("(") {
			l.argument(&ahead)
		} else {
			l.literal(&ahead, ValueImport)
		}
	case "export":
		l.isTypeOnly = ahead.isFollowedByType()
	case "from":
		if l.isTypeOnly {
			l.literal(&ahead, TypeImport)
		} else {
			l.literal(&ahead, ValueImport)
		}
	case "require":
		if ahead.acceptAll("(") || ahead.acceptAll(".", "resolve", "(") {
			l.argument(&ahead)
		}
	case "jest", "vi":
		if ahead.acceptAll(".") && loadsModule(ahead.name()) && ahead.acceptAll("(") {
			l.argument(&ahead)
		}
	case "return", "typeof", "case", "default", "do", "else", "in", "of", "instanceof", "new", "void", "delete",
		"throw", "yield", "await":
		l.wantsValue = true
	}
}

// loadsModule reports whether a method of Jest or Vitest resolves its first argument as a module.
func loadsModule(method string) bool {
	return slices.Contains([]string{"mock", "doMock", "requireActual", "importActual"}, method)
}

// isFollowedByType reports whether the keyword "type" comes next, and not a default import of that name.
func (l *lexer) isFollowedByType() bool {
	l.skipBlank()
	if word := l.name(); word != "type" && word != "typeof" {
		return false
	}
	l.skipBlank()
	return !l.accept(",") && l.name() != "from"
}

// acceptAll skips the tokens if they all come next, and otherwise none.
func (l *lexer) acceptAll(tokens ...string) bool {
	start := l.at
	for _, token := range tokens {
		if l.skipBlank(); !l.accept(token) {
			l.at = start
			return false
		}
	}
	return true
}

// literal adds the string that comes next for ahead, if one does.
func (l *lexer) literal(ahead *lexer, kind ReferenceKind) {
	if text, offset, isWhole := ahead.leadingText(`"'`); isWhole {
		l.found = append(l.found, Reference{text, offset, kind})
	}
}

// argument adds the module that a call names. Of a name that is computed, only whole folders at its start count.
func (l *lexer) argument(ahead *lexer) {
	text, offset, isWhole := ahead.leadingText("\"'`")
	if !isWhole || !ahead.acceptAll(")") && !ahead.acceptAll(",") {
		text = text[:strings.LastIndexByte(text, '/')+1]
	}
	if text != "" {
		l.found = append(l.found, Reference{Specifier: text, Offset: offset})
	}
}

// leadingText reads the string that comes next, if it has one of the quotes, up to any escape or substitution.
func (l *lexer) leadingText(quotes string) (text string, offset int, isWhole bool) {
	l.skipBlank()
	if l.at == len(l.text) || strings.IndexByte(quotes, l.text[l.at]) < 0 {
		return "", 0, false
	}
	quote, start := l.text[l.at:l.at+1], l.at+1
	size := strings.IndexAny(l.text[start:], quote+"\\$\n")
	if size < 0 {
		return "", 0, false
	}
	l.at = start + size
	return l.text[start : start+size], start, l.accept(quote)
}

// tripleSlash adds the types that the comment just read asks for, if it is such a directive of TypeScript.
func (l *lexer) tripleSlash(start int) {
	comment := lexer{text: l.text[:l.at], at: start}
	if !comment.accept("///") || !comment.acceptAll("<reference", "types", "=") {
		return
	}
	l.literal(&comment, TypesEntry)
}

func (l *lexer) copy() lexer { return lexer{text: l.text, at: l.at} }
