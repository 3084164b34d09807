package edit

import (
	"errors"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/textfile"
)

// setTOML returns text with a value at path. The value is JSON: a scalar, or an object of strings.
// A setting that is there is replaced only if it is a scalar, since a table may hold a login.
func setTOML(text string, path []string, value string) (string, error) {
	text = spliceTOML(text, path, tomlValue(value))
	var nothing struct{}
	if toml.Unmarshal([]byte(textfile.MaskLegacy(text)), &nothing) != nil {
		return "", errors.New("the file has that setting, or its section, as a table of another form")
	}
	return text, nil
}

// tomlValue turns a JSON object into an inline table. A scalar is the same in both languages.
func tomlValue(json string) string {
	l := jsonio.NewLexer(json)
	if !l.IsObject() {
		return json
	}
	var fields []string
	for _, field := range l.Pairs() {
		fields = append(fields, tomlKey(field.Name)+" = "+jsonio.Quote(field.Value))
	}
	return "{ " + strings.Join(fields, ", ") + " }"
}

// tomlKey joins the parts with dots, and quotes those that have more than letters.
func tomlKey(parts ...string) string {
	isLetter := func(r rune) bool { return ('a' <= r && r <= 'z') || ('A' <= r && r <= 'Z') }
	spelled := slices.Clone(parts)
	for i, part := range parts {
		if strings.TrimFunc(part, isLetter) != "" {
			spelled[i] = jsonio.Quote(part)
		}
	}
	return strings.Join(spelled, ".")
}

// A tomlLine is a [table] header or a setting.
type tomlLine struct {
	// path is the whole key, from the top of the file.
	path     []string
	isHeader bool
	inTable  bool // the line comes after a header
	keyEnd   int
	// The value is text[valueStart:valueEnd] if it is a string or a boolean. Otherwise both are 0.
	valueStart, valueEnd int
}

// tomlLines returns the lines of text up to its first fault.
func tomlLines(text string) []tomlLine {
	var lines []tomlLine
	var table []string
	var parser unstable.Parser
	parser.Reset([]byte(textfile.MaskLegacy(text)))
	for parser.NextExpression() {
		expression := parser.Expression()
		line := tomlLine{isHeader: expression.Kind != unstable.KeyValue, inTable: len(table) > 0}
		for parts := expression.Key(); parts.Next(); {
			part := parts.Node()
			line.path = append(line.path, string(part.Data))
			line.keyEnd = int(part.Raw.Offset + part.Raw.Length)
		}
		if line.isHeader {
			table = line.path
		} else {
			line.path = slices.Concat(table, line.path)
			line.locateScalar(text, expression.Value())
		}
		lines = append(lines, line)
	}
	return lines
}

func (line *tomlLine) locateScalar(text string, value *unstable.Node) {
	switch value.Kind {
	case unstable.String:
		line.valueStart = int(value.Raw.Offset)
		line.valueEnd = line.valueStart + int(value.Raw.Length)
	case unstable.Bool: // the parser gives no offset for it
		line.valueStart = line.keyEnd + strings.Index(text[line.keyEnd:], string(value.Data))
		line.valueEnd = line.valueStart + len(value.Data)
	}
}

// spliceTOML replaces a scalar, or adds a line for the setting. The result may be invalid.
func spliceTOML(text string, path []string, value string) string {
	lines := tomlLines(text)
	for _, line := range lines {
		if line.valueEnd > 0 && slices.Equal(line.path, path) {
			return text[:line.valueStart] + value + text[line.valueEnd:]
		}
	}
	eol := lineEnd(text)
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += eol
	}
	if len(path) == 1 { // it must stand above all tables
		if text != "" {
			text = eol + text
		}
		return tomlKey(path...) + " = " + value + eol + text
	}
	if offset, key := placeFor(text, lines, path); offset >= 0 {
		return text[:offset] + tomlKey(key...) + " = " + value + eol + text[offset:]
	}
	if text != "" {
		text += eol
	}
	last := len(path) - 1
	return text + "[" + tomlKey(path[:last]...) + "]" + eol + tomlKey(path[last]) + " = " + value + eol
}

// placeFor returns where a new setting goes, and the key that it needs there. That is under the header
// of the nearest table above it, or else beside the dotted keys of its section. offset is -1 if there are neither.
func placeFor(text string, lines []tomlLine, path []string) (offset int, key []string) {
	offset, key = -1, path
	for _, line := range lines {
		depth := len(line.path)
		isAbove := line.isHeader && depth < len(path) && slices.Equal(line.path, path[:depth])
		isDottedSibling := !line.isHeader && !line.inTable && line.path[0] == path[0] && !slices.Equal(line.path, path)
		switch {
		case isAbove && len(path)-depth < len(key):
			offset, key = line.keyEnd+strings.IndexByte(text[line.keyEnd:], '\n')+1, path[depth:]
		case isDottedSibling && offset < 0:
			offset = strings.LastIndexByte(text[:line.keyEnd], '\n') + 1
		}
	}
	return offset, key
}
