package script

import (
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// A word is one argument of a command, either from the text or made for the translation.
type word struct {
	// value has no quotes or escapes. What the shell expands is in it as it is written.
	value string
	// isFixed means that the shell expands no variable and no command in the word.
	isFixed bool
	// start and end are its offsets in the text. Both are zero in a word that was made.
	start, end int
	// spelling, if set, is how a word that was made is written.
	spelling string
	// bytes tells where each byte of value is written.
	bytes []writtenByte
}

// A writtenByte is the origin of one byte of a word's value.
type writtenByte struct {
	start, end int
	// quote is the quotation mark around it, or zero.
	quote       byte
	isExpansion bool
}

func made(values ...string) []word {
	words := make([]word, len(values))
	for i, value := range values {
		words[i] = word{value: value, isFixed: true}
	}
	return words
}

// spelled returns a word that the shell is meant to expand.
func spelled(text string) word { return word{value: text, spelling: text} }

func (w word) isMade() bool { return w.end == 0 }

func (w word) is(value string) bool { return w.isFixed && w.value == value }

func (w word) isFlag() bool { return len(w.value) > 1 && w.value[0] == '-' }

// fixedPrefix returns the value up to its first expansion.
func (w word) fixedPrefix() string {
	for i, b := range w.bytes {
		if b.isExpansion {
			return w.value[:i]
		}
	}
	return w.value
}

// from returns the part of the word from a byte of its value on, such as the value of --flag=value.
// Since that part may start inside quotes, it is only for reading and for changes by position.
func (w word) from(at int) word {
	w.value, w.bytes = w.value[at:], w.bytes[min(at, len(w.bytes)):]
	return w
}

func values(words []word) []string {
	list := make([]string, len(words))
	for i, w := range words {
		list[i] = w.value
	}
	return list
}

func offset(at syntax.Pos) int { return int(at.Offset()) }

func (t *translator) readWord(node *syntax.Word) word {
	reader := wordReader{text: t.text, word: word{isFixed: true, start: offset(node.Pos()), end: offset(node.End())}}
	reader.addParts(node.Parts, 0)
	reader.word.value = reader.value.String()
	if n := len(reader.word.bytes); n > 0 && reader.word.bytes[n-1].quote == 0 {
		reader.word.end = reader.word.bytes[n-1].end // without what ends or continues the line
	}
	return reader.word
}

func (t *translator) readWords(nodes []*syntax.Word) []word {
	words := make([]word, len(nodes))
	for i, node := range nodes {
		words[i] = t.readWord(node)
	}
	return words
}

type wordReader struct {
	text  string
	word  word
	value strings.Builder
}

func (r *wordReader) addParts(parts []syntax.WordPart, quote byte) {
	for _, part := range parts {
		start, end := offset(part.Pos()), min(offset(part.End()), len(r.text))
		switch part := part.(type) {
		case *syntax.Lit:
			r.addLiteral(start, end, quote)
		case *syntax.DblQuoted:
			r.addParts(part.Parts, '"')
		case *syntax.SglQuoted:
			if part.Dollar {
				r.addExpansion(start, end, quote)
			} else {
				r.addLiteral(start+1, end-1, '\'')
			}
		default:
			r.addExpansion(start, end, quote)
		}
	}
}

func (r *wordReader) addLiteral(start, end int, quote byte) {
	for at := start; at < end; at++ {
		first, rest := at, r.text[at+1:]
		if quote == 0 && strings.HasPrefix(r.text[at:], "\r\n") {
			continue
		}
		if r.text[at] == '\\' && quote != '\'' && rest != "" {
			if strings.HasPrefix(rest, "\n") || strings.HasPrefix(rest, "\r\n") {
				at += strings.IndexByte(rest, '\n') + 1
				continue
			}
			if quote == 0 || strings.IndexByte("$`\"\\", rest[0]) >= 0 {
				at++
			}
		}
		r.value.WriteByte(r.text[at])
		r.word.bytes = append(r.word.bytes, writtenByte{start: first, end: at + 1, quote: quote})
	}
}

func (r *wordReader) addExpansion(start, end int, quote byte) {
	r.word.isFixed = false
	for at := start; at < end; at++ {
		r.value.WriteByte(r.text[at])
		r.word.bytes = append(r.word.bytes, writtenByte{start: at, end: at + 1, quote: quote, isExpansion: true})
	}
}

func isPlain(r rune) bool {
	isAlphanumeric := r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9'
	return isAlphanumeric || strings.ContainsRune("_-+=./:@,%", r)
}

func needsQuotes(text string) bool {
	return text == "" || strings.ContainsFunc(text, func(r rune) bool { return !isPlain(r) })
}

// quote spells text so that the shell takes it as one word, and expands nothing.
func (t *translator) quote(text string) string {
	switch {
	case !needsQuotes(text):
		return text
	case t.isInSingleQuotes:
		return `"` + escape(text, '"') + `"`
	}
	return "'" + escape(text, '\'') + "'"
}

// escape spells text for a place inside a quotation mark, or outside any if that is zero.
func escape(text string, quote byte) string {
	if quote == '\'' {
		return strings.ReplaceAll(text, "'", `'\''`)
	}
	var out strings.Builder
	for _, r := range text {
		if strings.ContainsRune("$`\"\\", r) || quote == 0 && !isPlain(r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
