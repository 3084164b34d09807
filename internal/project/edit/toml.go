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
	if l := jsonio.NewLexer(value); l.IsObject() {
		var fields []string
		for _, field := range l.Pairs() {
			fields = append(fields, tomlKey(field.Name)+" = "+jsonio.Quote(field.Value))
		}
		value = "{ " + strings.Join(fields, ", ") + " }"
	}
	text = spliceTOML(text, path, value)
	var check struct{}
	if toml.Unmarshal([]byte(textfile.MaskLegacy(text)), &check) != nil {
		return "", errors.New("the file has that setting, or its section, as a table of another form")
	}
	return text, nil
}

func spliceTOML(text string, path []string, value string) string {
	eol, section := lineEnd(text), path[:len(path)-1]
	var table []string
	insertAt, insertKey := -1, path
	var parser unstable.Parser
	for parser.Reset([]byte(textfile.MaskLegacy(text))); parser.NextExpression(); {
		e := parser.Expression()
		var key []string
		var keyEnd int
		for part := e.Key(); part.Next(); {
			key, keyEnd = append(key, string(part.Node().Data)), int(part.Node().Raw.Offset+part.Node().Raw.Length)
		}
		switch {
		case e.Kind != unstable.KeyValue:
			if table = key; len(key) <= len(section) && slices.Equal(key, path[:len(key)]) && len(path)-len(key) < len(insertKey) {
				insertAt, insertKey = keyEnd+len(strings.SplitAfterN(text[keyEnd:], "\n", 2)[0]), path[len(key):]
			}
		case !slices.Equal(slices.Concat(table, key), path):
			if len(table) == 0 && key[0] == path[0] && insertAt < 0 { // the file spells its tables with dots
				insertAt = strings.LastIndexByte(text[:keyEnd], '\n') + 1
			}
		case e.Value().Kind == unstable.String:
			return text[:e.Value().Raw.Offset] + value + text[e.Value().Raw.Offset+e.Value().Raw.Length:]
		case e.Value().Kind == unstable.Bool:
			return text[:keyEnd] + strings.Replace(text[keyEnd:], string(e.Value().Data), value, 1)
		}
	}
	if text != "" && !strings.HasSuffix(text, "\n") {
		if text += eol; insertAt == len(text)-len(eol) {
			insertAt = len(text)
		}
	}
	if insertAt >= 0 {
		return text[:insertAt] + tomlKey(insertKey...) + " = " + value + eol + text[insertAt:]
	} else if text != "" {
		text += eol
	}
	return text + "[" + tomlKey(section...) + "]" + eol + tomlKey(path[len(section)]) + " = " + value + eol
}

func tomlKey(parts ...string) string {
	spelled := slices.Clone(parts)
	for i, part := range parts {
		if strings.ContainsFunc(part, func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }) {
			spelled[i] = jsonio.Quote(part)
		}
	}
	return strings.Join(spelled, ".")
}
