package span

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/jsonio"
)

const (
	yamlSpace = " \t\r\n"
	// yamlLineEnds are those of YAML 1.1, which the parser counts.
	yamlLineEnds = "\r\n\u0085\u2028\u2029"
)

// YAML reads the scalar of any style whose node starts at an offset of the source. It reports false for other
// nodes, and for an empty scalar.
func YAML(source string, node *yaml.Node, offset int) (String, bool) {
	if node.Kind != yaml.ScalarNode || node.Value == "" {
		return String{}, false
	}
	start := SkipYAMLProperties(source, offset)
	isBlock := node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0
	isQuoted := node.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0
	content := start
	if isBlock {
		content = lineEndAfter(source, start)
		content += len(source[content:]) - len(strings.TrimPrefix(strings.TrimPrefix(source[content:], "\r"), "\n"))
	} else if isQuoted {
		content++
	}
	s, ok := align(source, node, content)
	if !ok {
		return String{}, false
	}
	s.Start, s.requote = start, jsonio.Quote
	if isQuoted {
		s.End += strings.IndexByte(source[s.End:], source[start]) + 1
	}
	switch {
	case isBlock:
		s.requote = nil
		s.allows = func(value string) bool { return startsAlike(value, node.Value) }
		if node.Style&yaml.LiteralStyle != 0 {
			s.escape = s.inLiteralBlock()
		}
	case node.Style&yaml.DoubleQuotedStyle != 0:
		s.escape = escapeJSON
	case isQuoted:
		s.escape = func(text string) (string, bool) { return OnOneLine(strings.ReplaceAll(text, "'", "''")) }
	default:
		s.allows = func(value string) bool { return isPlainYAML(value, node.Value, isInFlow(source, s.Start, s.End)) }
	}
	return s, true
}

// inLiteralBlock returns the escape that indents each new line as the block is.
func (s String) inLiteralBlock() Escape {
	first := s.Offset(len(s.Value) - len(strings.TrimLeft(s.Value, "\n")))
	lineEnd := LineEnd(s.source[s.Start:first]) + s.source[LineStart(s.source, first):first]
	return func(text string) (string, bool) { return strings.ReplaceAll(text, "\n", lineEnd), true }
}

func lineEndAfter(source string, at int) int {
	if n := strings.IndexAny(source[at:], yamlLineEnds); n >= 0 {
		return at + n
	}
	return len(source)
}

// SkipYAMLProperties returns the offset after the anchor and the tag that a node may start with.
func SkipYAMLProperties(source string, at int) int {
	for at < len(source) && (source[at] == '&' || source[at] == '!') {
		n := strings.IndexAny(source[at:], yamlSpace)
		if n < 0 {
			return len(source)
		}
		at = len(source) - len(strings.TrimLeft(source[at+n:], yamlSpace))
	}
	return at
}

// align finds each byte of the node's value in the source. YAML folds and drops white space by many rules, but
// keeps all other characters in order, so only these need to be matched exactly.
func align(source string, node *yaml.Node, at int) (String, bool) {
	b := NewBuilder(source, at)
	for rest := node.Value; rest != ""; {
		if at >= len(source) {
			b.Add(rest, at, at)
			break
		}
		text, size := yamlCharacter(source[at:], node.Style)
		isSpace := strings.Trim(text, yamlSpace) == ""
		switch {
		case text != "" && strings.HasPrefix(rest, text):
		case text == "\n" && rest[0] == ' ': // a folded line
			text = " "
		case isSpace:
			at += size
			continue
		case strings.ContainsRune(yamlSpace, rune(rest[0])):
			text, size = rest[:1], 0
		default:
			return String{}, false
		}
		b.Add(text, at, at+size)
		at, rest = at+size, rest[len(text):]
	}
	s := b.String(OnOneLine)
	s.joinIndentation()
	return s, true
}

// joinIndentation gives the indentation that YAML drops from a line to the line end before it. To take out the
// text from one line's start to another's then takes out whole lines.
func (s *String) joinIndentation() {
	for i := range len(s.Value) {
		if !strings.HasSuffix(s.source[s.starts[i]:s.ends[i]], "\n") {
			continue
		}
		next := len(s.Value) - len(strings.TrimLeft(s.Value[i+1:], " "))
		if next == len(s.Value) || s.Value[next] == '\n' {
			continue
		}
		kept := next - i - 1
		if start := s.starts[next] - kept; start >= s.ends[i] && strings.Trim(s.source[s.ends[i]:s.starts[next]], yamlSpace) == "" {
			s.ends[i] = start
			for n := range kept {
				s.starts[i+1+n], s.ends[i+1+n] = start+n, start+n+1
			}
		}
	}
}

// yamlCharacter returns the first character of text in a scalar of that style, and the length of its spelling.
func yamlCharacter(text string, style yaml.Style) (string, int) {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return "\n", 2
	case style&yaml.SingleQuotedStyle != 0 && strings.HasPrefix(text, "''"):
		return "'", 2
	case style&yaml.DoubleQuotedStyle == 0 || text[0] != '\\' || len(text) < 2:
		return text[:1], 1
	}
	size := 2
	switch text[1] {
	case '\r', '\n':
		return "", 1
	case 'x':
		size = 4
	case 'u':
		size = 6
	case 'U':
		size = 10
	}
	size = min(size, len(text))
	var character string
	_ = yaml.Unmarshal([]byte(`"`+text[:size]+`"`), &character) // a failure shows as a mismatch
	return character, size
}

// startsAlike reports whether a block's new value keeps its indentation, which YAML takes from the first line.
func startsAlike(value, old string) bool {
	isIndented := func(text string) bool { return strings.HasPrefix(strings.TrimLeft(text, "\n"), " ") }
	return isIndented(value) == isIndented(old)
}

// isInFlow reports whether the plain scalar from start up to end may stand between brackets or braces.
func isInFlow(source string, start, end int) bool {
	before, after := strings.TrimRight(source[:start], yamlSpace), strings.TrimLeft(source[end:], yamlSpace)
	return strings.HasSuffix(before, "[") || strings.HasSuffix(before, ",") || strings.IndexAny(after, ",]}") == 0
}

// IsPlainYAML reports whether a text, written without quotes, is read back as the same string.
func IsPlainYAML(text string, inFlow bool) bool { return isPlainYAML(text, "", inFlow) }

// isPlainYAML reports whether value, written without quotes, is read back as the same string.
func isPlainYAML(value, old string, inFlow bool) bool {
	if inFlow && strings.ContainsAny(value, ",[]{}") {
		return false
	}
	if strings.Contains(old, "\n") { // an empty line in the source, which stays
		value = strings.ReplaceAll(value, "\n", " ")
	}
	var document struct{ Key yaml.Node }
	if yaml.Unmarshal([]byte("key: "+value), &document) != nil {
		return false
	}
	return document.Key.Style == 0 && document.Key.Tag == "!!str" && document.Key.Value == value
}
