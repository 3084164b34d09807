// Package edit applies an edit record to the text of a file, and leaves the rest of the text as it is.
package edit

import (
	"errors"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// Apply returns the text of a file after an edit. A file that does not exist has the text "".
func Apply(text string, e *model.Edit) (string, error) {
	isTOML := strings.HasSuffix(e.File, ".toml")
	switch {
	case len(e.Path) == 0:
		l := jsonio.NewLexer(e.Value)
		whole := l.Text()
		return whole, l.Finish()
	case e.Remove && isTOML:
		return "", errors.New("keys are removed only from JSON files")
	case e.Remove:
		return remove(text, e)
	case secret.IsHidden(e.Value + strings.Join(e.Path, " ")):
		return "", errors.New("it has a URL with credentials, and no secret is copied")
	case path.Base(e.File) == ".npmrc":
		return setNpmrc(text, e.Path, e.Value)
	}
	value, err := doc.JSON(e.Value)
	switch {
	case err != nil:
		return "", err
	case isTOML:
		return setTOML(text, e.Path, value.Root())
	}
	return setJSON(text, e, e.Path, value.Root())
}

func parseJSON(text string) (*doc.Document, error) {
	d, err := doc.JSON(text)
	if err == nil && !d.Root().Is(doc.Mapping) {
		return nil, errors.New("the file is not a JSON object")
	}
	return d, err
}

// apply makes an edit, unless the file would then differ in more than that.
func apply(d *doc.Document, edit doc.Edit) (string, error) {
	if text, ok := d.Apply(edit); ok {
		return text, nil
	}
	return "", errors.New("the file has that setting, or its section, as a table of another form")
}

// deepest returns the last node on a path that exists, and the keys that are left.
func deepest(at *doc.Node, keys []string) (*doc.Node, []string) {
	for len(keys) > 0 && at.Get(keys[0]) != nil {
		at, keys = at.Get(keys[0]), keys[1:]
	}
	return at, keys
}

// nest wraps a value in one mapping for each key.
func nest(keys []string, value *doc.Node) *doc.Node {
	for _, key := range slices.Backward(keys) {
		value = doc.Map(value.Named(key))
	}
	return value
}

// setJSON returns text with a value at a path. Objects that are missing on the way are made.
func setJSON(text string, e *model.Edit, keys []string, value *doc.Node) (string, error) {
	d, err := parseJSON(text)
	if err != nil {
		return "", err
	}
	at, rest := deepest(d.Root(), keys)
	if len(rest) == 0 || !at.Is(doc.Mapping) {
		return apply(d, at.Replace(nest(rest, value)))
	}
	index := len(at.Members())
	if at == d.Root() && path.Base(e.File) == "package.json" && !strings.HasPrefix(rest[0], "//") {
		index = placeInManifest(at, rest[0])
	} else if e.Sorted && len(rest) == 1 {
		index = placeByName(at, rest[0])
	}
	return apply(d, at.Insert(index, nest(rest[1:], value).Named(rest[0])))
}

// setTOML is setJSON for TOML. A setting that is there is replaced only if it is a scalar, since a table may hold a login.
func setTOML(text string, keys []string, value *doc.Node) (string, error) {
	d, err := doc.TOML(text)
	if err != nil {
		return "", err
	}
	at, rest := deepest(d.Root(), keys)
	switch {
	case len(rest) == 0 && at.Is(doc.Scalar):
		return apply(d, at.Replace(value))
	case len(rest) == 0:
		return apply(d, doc.Edit{IsImpossible: true})
	}
	return apply(d, at.Insert(0, nest(rest[1:], value.OnOneLine()).Named(rest[0])))
}

// remove takes out the key at the edit's path, however often it is repeated. A key that is absent changes nothing.
// With KeepLast the last one stays. With MoveTo the values are kept there, byte for byte.
func remove(text string, e *model.Edit) (string, error) {
	d, err := parseJSON(text)
	if err != nil {
		return "", err
	}
	last := len(e.Path) - 1
	members := slices.Clone(d.Root().Get(e.Path[:last]...).Members())
	members = slices.DeleteFunc(members, func(member *doc.Node) bool { return member.Key != e.Path[last] })
	if e.KeepLast {
		members = members[:max(len(members)-1, 0)]
	}
	if text, err = apply(d, doc.Remove(members...)); err != nil || len(members) == 0 || len(e.MoveTo) == 0 || e.KeepLast {
		return text, err
	}
	values := slices.Clone(d.Root().Get(e.MoveTo...).Items())
	for _, member := range members {
		values = append(values, member.Items()...)
	}
	if len(values) == 1 { // One value stands alone, and several form a list.
		return setJSON(text, e, e.MoveTo, values[0])
	}
	return setJSON(text, e, e.MoveTo, doc.List(values...))
}
