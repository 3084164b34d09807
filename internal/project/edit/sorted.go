package edit

import (
	"slices"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/base/jsonio"
)

// setSortedJSON is setJSON, but puts a new key before the first that sorts after it.
func setSortedJSON(text string, path []string, value string) (string, error) {
	f, err := parseJSON(text)
	if err != nil {
		return "", err
	}
	key, object := path[len(path)-1], objectAt(&f.root, path[:len(path)-1])
	if object == nil || lastMember(object, key) != nil {
		return setJSON(text, path, value)
	}
	i := slices.IndexFunc(object.Members, func(m hujson.ObjectMember) bool {
		return m.Name.Value.(hujson.Literal).String() > key
	})
	if i < 0 {
		return setJSON(text, path, value)
	}
	next := object.Members[i]
	colon, gap := ": ", " "
	if len(next.Value.BeforeExtra) == 0 {
		colon, gap = ":", ""
	}
	at := next.Name.StartOffset
	if indent, startsLine := f.indentAt(at); startsLine {
		// The comments on the lines above a member belong to it.
		before := string(next.Name.BeforeExtra)
		at -= len(before) - strings.IndexByte(before, '\n') - 1
		return text[:at] + indent + jsonio.Quote(key) + colon + value + "," + lineEnd(text) + text[at:], nil
	}
	return text[:at] + jsonio.Quote(key) + colon + value + "," + gap + text[at:], nil
}

// objectAt returns the object at a path, or nil.
func objectAt(at *hujson.Value, path []string) *hujson.Object {
	if at == nil {
		return nil
	}
	object, _ := at.Value.(*hujson.Object)
	if object == nil || len(path) == 0 {
		return object
	}
	return objectAt(lastMember(object, path[0]), path[1:])
}
