package edit

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/jsonio/relaxed"
)

// A jsonFile is a text, its syntax tree and its style. An edit splices the text, so all else stays byte for byte.
type jsonFile struct {
	text string
	root hujson.Value
	// unit is one level of indentation, and "" in a file that is all on one line.
	unit string
}

func parseJSON(text string) (jsonFile, error) {
	root, err := relaxed.Parse(text)
	if err != nil {
		return jsonFile{}, err
	}
	top, ok := root.Value.(*hujson.Object)
	if !ok {
		return jsonFile{}, errors.New("the file is not a JSON object")
	}
	f := jsonFile{text: text, root: root, unit: "  "}
	if len(top.Members) > 0 {
		f.unit, _ = f.indentAt(top.Members[0].Name.StartOffset)
	}
	return f, nil
}

// setJSON returns text with value at path. Objects that are missing on the way are made.
func setJSON(text string, path []string, value string) (string, error) {
	f, err := parseJSON(text)
	if err != nil {
		return "", err
	}
	at := f.root
	for ; len(path) > 0; path = path[1:] {
		object, ok := at.Value.(*hujson.Object)
		if !ok {
			break
		}
		next := lastMember(object, path[0])
		if next == nil {
			return f.insert(at, object, path[0], nest(path[1:], value)), nil
		}
		at = *next
	}
	return f.replace(at, nest(path, value)), nil
}

// lastMember returns the value that counts if a key is repeated, or nil.
func lastMember(object *hujson.Object, key string) *hujson.Value {
	for i, m := range slices.Backward(object.Members) {
		if hasKey(m, key) {
			return &object.Members[i].Value
		}
	}
	return nil
}

func hasKey(member hujson.ObjectMember, key string) bool {
	name, ok := member.Name.Value.(hujson.Literal)
	return ok && name.String() == key
}

// nest wraps a value in one object for each key of the path.
func nest(path []string, value string) string {
	for _, key := range slices.Backward(path) {
		value = "{" + jsonio.Quote(key) + ":" + value + "}"
	}
	return value
}

// indentAt returns the indentation of the line with the offset, and whether only that comes before it.
func (f jsonFile) indentAt(offset int) (indent string, startsLine bool) {
	start := strings.LastIndexByte(f.text[:offset], '\n') + 1
	before := f.text[start:offset]
	indent = before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	return indent, start > 0 && indent == before
}

// format lays a value out for a line with this indentation.
func (f jsonFile) format(value, indent string) string {
	var out bytes.Buffer
	if f.unit == "" || json.Indent(&out, []byte(value), indent, f.unit) != nil {
		return value
	}
	return strings.ReplaceAll(out.String(), "\n", lineEnd(f.text))
}

// replace returns the text with another value in place of old. An array that was on one line stays on one.
func (f jsonFile) replace(old hujson.Value, value string) string {
	_, wasArray := old.Value.(*hujson.Array)
	wasOneLine := !strings.Contains(f.text[old.StartOffset:old.EndOffset], "\n")
	if wasArray && wasOneLine {
		value = strings.ReplaceAll(value, `","`, `", "`)
	} else {
		indent, _ := f.indentAt(old.StartOffset)
		value = f.format(value, indent)
	}
	return f.text[:old.StartOffset] + value + f.text[old.EndOffset:]
}

// insert returns the text with a new last member in the object at, laid out like the member before it.
func (f jsonFile) insert(at hujson.Value, object *hujson.Object, key, value string) string {
	if len(object.Members) == 0 {
		return f.insertFirst(at, key, value)
	}
	last := object.Members[len(object.Members)-1]
	space := " "
	if len(last.Value.BeforeExtra) == 0 {
		space = ""
	}
	label := jsonio.Quote(key) + ":" + space
	valueEnd := last.Value.EndOffset
	indent, startsLine := f.indentAt(last.Name.StartOffset)
	if !startsLine {
		return f.text[:valueEnd] + "," + space + label + value + f.text[valueEnd:]
	}
	member := lineEnd(f.text) + indent + label + f.format(value, indent)
	end := f.contentEnd(at)
	if hasTrailingComma := last.Value.AfterExtra != nil; hasTrailingComma {
		return f.text[:end] + member + "," + f.text[end:]
	}
	return f.text[:valueEnd] + "," + f.text[valueEnd:end] + member + f.text[end:]
}

// insertFirst is insert for an empty object.
func (f jsonFile) insertFirst(at hujson.Value, key, value string) string {
	closing := at.EndOffset - 1
	if f.unit == "" {
		return f.text[:closing] + jsonio.Quote(key) + ":" + value + f.text[closing:]
	}
	outer, _ := f.indentAt(at.StartOffset)
	inner, eol := outer+f.unit, lineEnd(f.text)
	member := inner + jsonio.Quote(key) + ": " + f.format(value, inner)
	return f.text[:f.contentEnd(at)] + eol + member + eol + outer + f.text[closing:]
}

// contentEnd returns the offset after the last member, comma or comment of an object.
func (f jsonFile) contentEnd(object hujson.Value) int {
	return len(strings.TrimRight(f.text[:object.EndOffset-1], " \t\r\n"))
}
