// Package edit applies an edit record to the text of a file, and leaves the rest of the text as it is.
package edit

import (
	"errors"
	"path"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/secret"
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
	case e.Remove && e.KeepLast:
		return removeRepeatsJSON(text, e.Path)
	case e.Remove:
		return removeJSON(text, e.Path, e.MoveTo)
	case secret.IsHidden(e.Value + strings.Join(e.Path, " ")):
		return "", errors.New("it has a URL with credentials, and no secret is copied")
	case path.Base(e.File) == ".npmrc":
		return setNpmrc(text, e.Path, e.Value)
	case isTOML:
		return setTOML(text, e.Path, e.Value)
	case e.Sorted:
		return setSortedJSON(text, e.Path, e.Value)
	}
	return setJSON(text, e.Path, e.Value)
}

// lineEnd returns the line end that new lines of a text get.
func lineEnd(text string) string {
	if strings.Contains(text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}
