package edit

import (
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// Describe says in a few words what an edit changes in its file.
func Describe(e *model.Edit) string {
	const longest = 100
	switch {
	case len(e.Path) == 0:
		return "a new file"
	case e.Remove && len(e.MoveTo) > 0:
		return spellPath(e.Path) + " moves to " + spellPath(e.MoveTo)
	case e.Remove && e.KeepLast:
		return "only the last " + spellPath(e.Path) + " stays"
	case e.Remove:
		return spellPath(e.Path) + " is removed"
	case len(e.Value) > longest:
		return spellPath(e.Path) + " = " + strings.ToValidUTF8(e.Value[:longest], "") + "…"
	}
	return spellPath(e.Path) + " = " + e.Value
}

// spellPath joins keys with dots, and quotes those that are more than a plain word.
func spellPath(path []string) string {
	keys := make([]string, len(path))
	for i, key := range path {
		keys[i] = key
		if strings.ContainsAny(key, "./@ ") {
			keys[i] = jsonio.Quote(key)
		}
	}
	return strings.Join(keys, ".")
}
