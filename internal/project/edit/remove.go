package edit

import (
	"slices"
	"strings"

	"github.com/tailscale/hujson"
)

// removeJSON returns text without the key at path, however often the key is repeated.
// If moveTo is given, the values are kept there, byte for byte. A key that is absent changes nothing.
func removeJSON(text string, path, moveTo []string) (string, error) {
	var removed []string
	for {
		f, err := parseJSON(text)
		if err != nil {
			return "", err
		}
		object, index := f.findFirst(path)
		if index < 0 {
			return f.keep(moveTo, removed)
		}
		removed = append(removed, f.items(&object.Members[index].Value)...)
		text = f.without(object, index)
	}
}

// removeRepeatsJSON returns text with only the last of the members that have the key at path.
func removeRepeatsJSON(text string, path []string) (string, error) {
	for {
		f, err := parseJSON(text)
		if err != nil {
			return "", err
		}
		object, index := f.findFirst(path)
		if index < 0 || &object.Members[index].Value == lastMember(object, path[len(path)-1]) {
			return text, nil
		}
		text = f.without(object, index)
	}
}

// find returns the value at path, or nil.
func (f jsonFile) find(path []string) *hujson.Value {
	at := &f.root
	for _, key := range path {
		object, ok := at.Value.(*hujson.Object)
		if !ok {
			return nil
		}
		if at = lastMember(object, key); at == nil {
			return nil
		}
	}
	return at
}

// findFirst returns the object that has the last key of path, and the index of its first member
// with that key. The index is -1 if there is none.
func (f jsonFile) findFirst(path []string) (object *hujson.Object, index int) {
	last := len(path) - 1
	parent := f.find(path[:last])
	if parent == nil {
		return nil, -1
	}
	object, ok := parent.Value.(*hujson.Object)
	if !ok {
		return nil, -1
	}
	return object, slices.IndexFunc(object.Members, func(m hujson.ObjectMember) bool { return hasKey(m, path[last]) })
}

// items returns the text of each element of an array, or that of any other value.
func (f jsonFile) items(value *hujson.Value) []string {
	array, ok := value.Value.(*hujson.Array)
	if !ok {
		return []string{f.text[value.StartOffset:value.EndOffset]}
	}
	var items []string
	for _, element := range array.Elements {
		items = append(items, f.text[element.StartOffset:element.EndOffset])
	}
	return items
}

// keep returns the text with values added to what is at path. One value stands alone, and several form a list.
func (f jsonFile) keep(path, values []string) (string, error) {
	if len(path) == 0 || len(values) == 0 {
		return f.text, nil
	}
	if old := f.find(path); old != nil {
		values = append(f.items(old), values...)
	}
	if len(values) == 1 {
		return setJSON(f.text, path, values[0])
	}
	return setJSON(f.text, path, "["+strings.Join(values, ",")+"]")
}

// without returns the text without one member of an object. The comments around the member stay.
func (f jsonFile) without(object *hujson.Object, index int) string {
	member := object.Members[index]
	start, end := member.Name.StartOffset, member.Value.EndOffset
	isLast := index == len(object.Members)-1
	hasComma := !isLast || member.Value.AfterExtra != nil
	if hasComma {
		end += len(member.Value.AfterExtra) + len(",")
	}
	before, after := closeGap(f.text[:start], f.text[end:], isLast)
	if !hasComma && index > 0 { // the member before becomes the last, and loses its comma
		previous := object.Members[index-1].Value
		comma := previous.EndOffset + len(previous.AfterExtra)
		before = before[:comma] + before[comma+1:]
	}
	return before + after
}

// closeGap drops the white space that belonged to a removed member: its whole line, if nothing else is on it.
func closeGap(before, after string, wasLast bool) (string, string) {
	const blanks = " \t"
	trimmedBefore, trimmedAfter := strings.TrimRight(before, blanks), strings.TrimLeft(after, blanks)
	startsLine := strings.HasSuffix(trimmedBefore, "\n")
	nextLine, endsLine := strings.CutPrefix(strings.TrimPrefix(trimmedAfter, "\r"), "\n")
	switch {
	case startsLine && endsLine:
		return trimmedBefore, nextLine
	case endsLine, wasLast && !startsLine:
		return trimmedBefore, after
	}
	return before, trimmedAfter
}
