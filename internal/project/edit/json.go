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

// A jsonFile is a text and its style.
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

func (f jsonFile) replace(old hujson.Value, value string) string {
	indent, _ := f.indentAt(old.StartOffset)
	if _, wasArray := old.Value.(*hujson.Array); wasArray && !strings.Contains(f.text[old.StartOffset:old.EndOffset], "\n") {
		value = strings.ReplaceAll(value, `","`, `", "`)
	} else {
		value = f.format(value, indent)
	}
	return f.text[:old.StartOffset] + value + f.text[old.EndOffset:]
}

// insert adds a last member to an object.
func (f jsonFile) insert(at hujson.Value, object *hujson.Object, key, value string) string {
	closing := at.EndOffset - 1
	end := len(strings.TrimRight(f.text[:closing], " \t\r\n")) // of the last member or comment
	outer, _ := f.indentAt(at.StartOffset)
	if len(object.Members) == 0 {
		if f.unit == "" {
			return f.text[:closing] + jsonio.Quote(key) + ":" + value + f.text[closing:]
		}
		member := outer + f.unit + jsonio.Quote(key) + ": " + f.format(value, outer+f.unit)
		return f.text[:end] + lineEnd(f.text) + member + lineEnd(f.text) + outer + f.text[closing:]
	}
	last := object.Members[len(object.Members)-1]
	indent, startsLine := f.indentAt(last.Name.StartOffset)
	colon, valueEnd := ": ", last.Value.EndOffset
	if len(last.Value.BeforeExtra) == 0 {
		colon = ":"
	}
	if !startsLine {
		return f.text[:valueEnd] + "," + colon[1:] + jsonio.Quote(key) + colon + value + f.text[valueEnd:]
	}
	member := lineEnd(f.text) + indent + jsonio.Quote(key) + colon + f.format(value, indent)
	if last.Value.AfterExtra != nil { // it has a trailing comma
		return f.text[:end] + member + "," + f.text[end:]
	}
	return f.text[:valueEnd] + "," + f.text[valueEnd:end] + member + f.text[end:]
}
