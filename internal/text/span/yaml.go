package span

import (
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/jsonio"
)

const (
	yamlSpace = " \t\r\n"
	// yamlLineEnds are those of YAML 1.1, which the parser counts.
	yamlLineEnds = "\r\n\u0085\u2028\u2029"
)

// YAML reads a scalar of any style from the source that its node was parsed from. For an alias it reads the
// scalar that has the anchor. It reports false for other nodes, and for an empty scalar.
func YAML(source string, node *yaml.Node) (String, bool) {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if node.Kind != yaml.ScalarNode || node.Value == "" {
		return String{}, false
	}
	start := skipProperties(source, YAMLOffset(source, node))
	s := String{Start: start, source: source, requote: jsonio.Quote}
	content := start
	switch {
	case node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		content = lineEndAfter(source, start)
		s.escape, s.requote = onOneLine, nil
		s.allows = func(value string) bool { return startsAlike(value, node.Value) }
	case node.Style&yaml.DoubleQuotedStyle != 0:
		content, s.escape = start+1, escapeJSON
	case node.Style&yaml.SingleQuotedStyle != 0:
		content = start + 1
		s.escape = func(text string) (string, bool) { return onOneLine(strings.ReplaceAll(text, "'", "''")) }
	default:
		s.escape = onOneLine
		s.allows = func(value string) bool { return isPlainYAML(value, node.Value, isInFlow(source, s.Start, s.End)) }
	}
	if !s.align(node, content) {
		return String{}, false
	}
	if content == start+1 && s.requote != nil {
		s.End += strings.IndexByte(source[s.End:], source[start]) + 1
	}
	return s, true
}

// YAMLOffset returns the offset in source at which a node starts.
func YAMLOffset(source string, node *yaml.Node) int {
	at := 0
	for line := 1; line < node.Line && at < len(source); line++ {
		at = nextLine(source, at)
	}
	for column := 1; column < node.Column && at < len(source); column++ {
		_, size := utf8.DecodeRuneInString(source[at:])
		at += size
	}
	return at
}

func lineEndAfter(source string, at int) int {
	if n := strings.IndexAny(source[at:], yamlLineEnds); n >= 0 {
		return at + n
	}
	return len(source)
}

// nextLine returns where the line after an offset starts.
func nextLine(source string, at int) int {
	end := lineEndAfter(source, at)
	if strings.HasPrefix(source[end:], "\r\n") {
		return end + len("\r\n")
	}
	_, size := utf8.DecodeRuneInString(source[end:])
	return end + size
}

// skipProperties returns the offset after the anchor and the tag that a scalar may start with.
func skipProperties(source string, at int) int {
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
func (s *String) align(node *yaml.Node, at int) bool {
	var value strings.Builder
	for rest := node.Value; rest != ""; {
		if at >= len(s.source) {
			s.add(&value, rest, at, at)
			break
		}
		text, size := yamlCharacter(s.source[at:], node.Style)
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
			return false
		}
		s.add(&value, text, at, at+size)
		at, rest = at+size, rest[len(text):]
	}
	s.Value, s.End = value.String(), at
	return true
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

func onOneLine(text string) (string, bool) { return text, !strings.ContainsAny(text, "\r\n") }

// startsAlike reports whether a block's new value keeps its indentation, which YAML takes from the first line.
func startsAlike(value, old string) bool {
	return strings.HasPrefix(value, " ") == strings.HasPrefix(old, " ")
}

// isInFlow reports whether the plain scalar from start up to end may stand between brackets or braces.
func isInFlow(source string, start, end int) bool {
	before, after := strings.TrimRight(source[:start], yamlSpace), strings.TrimLeft(source[end:], yamlSpace)
	return strings.HasSuffix(before, "[") || strings.HasSuffix(before, ",") || strings.IndexAny(after, ",]}") == 0
}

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
