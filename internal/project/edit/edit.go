// Package edit applies edit records to the text of a project's files, and leaves the rest of each file as it is.
package edit

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

// Change is one file after its edits.
type Change struct {
	// Name is relative to the project.
	Name string
	atomicfile.File
	before, after string
}

// Plan returns the changes for the edits, and writes nothing.
func Plan(root string, edits []*model.Edit) ([]*Change, error) {
	var changes []*Change
	for _, e := range edits {
		i := slices.IndexFunc(changes, func(c *Change) bool { return c.Name == e.File })
		if i < 0 {
			c, err := open(root, e.File)
			if err != nil {
				return nil, err
			}
			i, changes = len(changes), append(changes, c)
		}
		if err := changes[i].apply(e); err != nil {
			return nil, failure(e, err)
		}
	}
	for _, c := range changes {
		like, _ := os.ReadFile(c.Path) // a new file is UTF-8
		c.Data = textfile.Encode(c.after, like)
	}
	return changes, nil
}

// failure explains an edit that cannot be made.
func failure(e *model.Edit, cause error) error {
	at, key := model.Source{File: e.File}, strings.Join(e.Path, ".")
	if e.Remove {
		return diag.Errorf(at, "remove it by hand, then convert again", "cannot remove %s: %v", key, cause)
	}
	return diag.Errorf(at, "set it by hand, then convert again", "cannot set %s to %s: %v", key, e.Value, cause)
}

func open(root, name string) (*Change, error) {
	if !filepath.IsLocal(name) {
		const remedy = "run `ylparse yarn.lock | hoist | bunemit` to see the edit, and make it by hand"
		return nil, diag.Errorf(model.Source{File: name}, remedy, "this file needs an edit, and is outside the project")
	}
	c := &Change{Name: name, File: atomicfile.File{Path: filepath.Join(root, name)}}
	text, err := textfile.ReadFileLenient(c.Path, name, limit.Manifest)
	if err != nil && !errors.Is(err, textfile.ErrAbsent) {
		return nil, err
	}
	c.before, c.after = text, text
	return c, nil
}

func (c *Change) apply(e *model.Edit) (err error) {
	switch {
	case len(e.Path) == 0:
		l := jsonio.NewLexer(e.Value)
		c.after = l.Text()
		return l.Finish()
	case e.Remove && strings.HasSuffix(c.Name, ".toml"):
		return errors.New("keys are removed only from JSON files")
	case e.Remove && e.KeepLast:
		c.after, err = removeRepeatsJSON(c.after, e.Path)
	case e.Remove:
		c.after, err = removeJSON(c.after, e.Path, e.MoveTo)
	case secret.IsHidden(e.Value + strings.Join(e.Path, " ")):
		return errors.New("it has a URL with credentials, and no secret is copied")
	case c.Name == ".npmrc":
		c.after, err = setNpmrc(c.after, e.Path, e.Value)
	case strings.HasSuffix(c.Name, ".toml"):
		c.after, err = setTOML(c.after, e.Path, e.Value)
	case e.Sorted:
		c.after, err = setSortedJSON(c.after, e.Path, e.Value)
	default:
		c.after, err = setJSON(c.after, e.Path, e.Value)
	}
	return err
}

// Diff returns the change as a unified diff. A bunfig.toml or an .npmrc gets no context, which might be a token.
func (c *Change) Diff() string {
	from, context := "a/"+c.Name, 2
	if c.before == "" {
		from = "/dev/null"
	}
	before := strings.ReplaceAll(c.before, "\r\n", "\n")
	after := strings.ReplaceAll(c.after, "\r\n", "\n")
	if before != "" && (strings.HasSuffix(c.Name, ".toml") || c.Name == ".npmrc") {
		// A last line that only gets its line end would show as changed.
		endLine := func(text string) string { return strings.TrimRight(text, "\r\n") + "\n" }
		before, after, context = endLine(before), endLine(after), 0
	}
	// ToUnified fails only for the edits of another text.
	diff, _ := udiff.ToUnified(from, "b/"+c.Name, before, udiff.Lines(before, after), context)
	return secret.Hide(textfile.ReplaceLegacy(diff))
}

// lineEnd returns the line end that new lines of a text get.
func lineEnd(text string) string {
	if strings.Contains(text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}
