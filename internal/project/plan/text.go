package plan

import (
	"bytes"
	"path"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/project/edit"
	"yarn2bun/pkg/model"
)

// Edit adds the edit records of the project in the folder root, to which their paths are relative.
func (p *Plan) Edit(root string, edits []*model.Edit) error {
	for _, e := range edits {
		name := path.Join(root, e.File)
		at := model.Source{File: p.Name(name)}
		if !filepath.IsLocal(e.File) {
			const remedy = "run `ylparse yarn.lock | hoist | bunemit` to see the edit, and make it by hand"
			return diag.Errorf(at, remedy, "this file needs an edit, and is outside the project")
		}
		name, _ = p.resolve(name)
		f, err := p.openText(name)
		if err != nil {
			return err
		}
		text, err := edit.Apply(f.after, e)
		switch key := strings.Join(e.Path, "."); {
		case err != nil && e.Remove:
			return diag.Errorf(at, "remove it by hand, then convert again", "cannot remove %s: %v", key, err)
		case err != nil:
			return diag.Errorf(at, "set it by hand, then convert again", "cannot set %s to %s: %v", key, e.Value, err)
		}
		f.setText(text)
	}
	return nil
}

func (p *Plan) openText(name string) (*File, error) {
	f, err := p.open(name, limit.Manifest)
	if err != nil || f.isText {
		return f, err
	}
	if f.before, err = f.Before.text(p.Name(name)); err != nil {
		return nil, err
	}
	f.after, f.isText = f.before, true
	return f, nil
}

// setText keeps the file's encoding. A new file is UTF-8.
func (f *File) setText(text string) {
	f.after, f.lines = text, nil
	switch {
	case !f.Before.IsRegular():
		f.setData([]byte(text))
	case text == f.before:
		f.After = f.Before
	default:
		f.setData(textfile.Encode(text, f.Before.Data))
	}
}

// text returns a file as UTF-8, and "" for anything else. name is for the error.
func (c *Content) text(name string) (string, error) {
	if !c.IsRegular() {
		return "", nil
	}
	return textfile.ReadLenient(bytes.NewReader(c.Data), name, limit.Lockfile)
}

// Text returns a file as it is afterwards, whether or not the plan changes it, or textfile.ErrAbsent.
func (p *Plan) Text(name string) (string, error) {
	resolved, _ := p.resolve(name)
	switch f := p.files[resolved]; {
	case p.Removes(name) || p.Removes(resolved):
		return "", textfile.ErrAbsent
	case f == nil:
		return textfile.ReadFileLenient(p.OnDisk(name), p.Name(name), limit.Manifest)
	case f.After == nil:
		return "", textfile.ErrAbsent
	default:
		return f.After.text(p.Name(name))
	}
}

// Removes reports whether a path is gone afterwards, by itself or with a folder above it.
func (p *Plan) Removes(name string) bool {
	for ; name != "." && name != "/"; name = path.Dir(name) {
		if f := p.files[name]; p.installed[name] || f != nil && f.Before != nil && f.After == nil {
			return true
		}
	}
	return false
}

// Diff returns the edited files as a unified diff. It leaves out bun.lock and the clean-up.
func (p *Plan) Diff() string {
	var diff strings.Builder
	for _, f := range p.Files() {
		if f.Role == Edited {
			diff.WriteString(f.diff(p.Name(f.Path)))
		}
	}
	return diff.String()
}

// diff gives a bunfig.toml or an .npmrc no context, which might be a token.
func (f *File) diff(name string) string {
	before, _ := f.Before.text(name) // what is edited is text
	after, _ := f.After.text(name)
	before, after = strings.ReplaceAll(before, "\r\n", "\n"), strings.ReplaceAll(after, "\r\n", "\n")
	from, to, context := "a/"+name, "b/"+name, 2
	switch {
	case before == "":
		from = "/dev/null"
	case f.After == nil:
		to = "/dev/null"
	case strings.HasSuffix(name, ".toml") || path.Base(name) == ".npmrc":
		// A last line that only gets its line end would show as changed.
		endLine := func(text string) string { return strings.TrimRight(text, "\r\n") + "\n" }
		before, after, context = endLine(before), endLine(after), 0
	}
	// ToUnified fails only for the edits of another text.
	diff, _ := udiff.ToUnified(from, to, before, udiff.Lines(before, after), context)
	return secret.Hide(textfile.ReplaceLegacy(diff))
}
