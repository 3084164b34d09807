package stream

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A validator checks each record on its own, since people edit streams. The stages check how the records
// fit together. The errors of its parts are the rest of a sentence about the record.
type validator struct {
	entries int
	isSeen  map[string]bool // of what may come only once
}

func (v *validator) check(record model.Record) error {
	var err error
	switch r := record.(type) {
	case *model.Begin:
		if r.Dialect != "" && r.Dialect != model.V1 && r.Dialect != model.Berry {
			err = fmt.Errorf("has the unknown dialect %q", r.Dialect)
		}
	case *model.Entry:
		err = v.checkEntry(r)
	case *model.Workspace:
		err = v.checkWorkspace(r)
	case *model.Settings, *model.Layout:
		err = v.once(record.Type())
	case *model.Meta:
		err = checkMeta(r)
	case *model.Edge:
		err = checkEdge(r)
	case *model.Key:
		if r.Key == "" || r.ID == "" {
			err = errors.New(`needs a "key" and an "id"`)
		}
	case *model.Edit:
		err = checkEdit(r)
	}
	if err != nil {
		return fmt.Errorf("this %s record %w", record.Type(), err)
	}
	return nil
}

func (v *validator) once(what string) error {
	if v.isSeen[what] {
		return errors.New("repeats an earlier one")
	}
	v.isSeen[what] = true
	return nil
}

func (v *validator) checkEntry(r *model.Entry) error {
	v.entries++
	if v.entries > limit.Entries {
		return fmt.Errorf("is past the limit of %d entries", limit.Entries)
	}
	if r.ID == "" || len(r.Patterns) == 0 {
		return errors.New(`needs an "id" and "patterns"`)
	}
	if strings.HasPrefix(r.ID, "workspace:") != (r.Kind == model.KindWorkspace) {
		return fmt.Errorf("has the id %q, which does not fit its kind %q", r.ID, r.Kind)
	}
	if name, version, _ := specifier.Split(r.ID); r.Kind == model.KindRegistry && (name != r.Name || version != r.Version) {
		return fmt.Errorf("has the id %q, but is for %s@%s", r.ID, r.Name, r.Version)
	}
	e := graph.Entry{Kind: r.Kind, Name: r.Name, Version: r.Version, Resolved: r.Resolved, Commit: r.Commit, Integrity: r.Integrity}
	return e.Check()
}

func (v *validator) checkWorkspace(w *model.Workspace) error {
	if w.ID != "workspace:"+w.Path || w.Path != path.Clean(w.Path) {
		return fmt.Errorf("has the id %q, which does not fit its path %q", w.ID, w.Path)
	}
	return v.once(w.ID)
}

func checkMeta(m *model.Meta) error {
	switch {
	case m.ID == "":
		return errors.New(`needs an "id"`)
	case m.Name != "" && !specifier.ValidName(m.Name):
		return fmt.Errorf("has the invalid package name %q", m.Name)
	}
	return graph.CheckHash(m.Integrity)
}

func checkEdge(e *model.Edge) error {
	group, isGroup := graph.ParseGroup(e.Group)
	needsPackage := group == graph.Prod || group == graph.Dev
	switch {
	case !specifier.ValidName(e.Name):
		return fmt.Errorf("has the invalid name %q", e.Name)
	case !isGroup:
		return fmt.Errorf("has the unknown group %q", e.Group)
	case e.From == "" || e.To == "" && needsPackage:
		return errors.New(`needs "from" and "to"`)
	}
	return nil
}

func checkEdit(e *model.Edit) error {
	switch {
	case !filepath.IsLocal(e.File), e.Value == "" && !e.Remove:
		return errors.New(`needs a "value", and a "file" inside the project`)
	case e.Remove && (e.Value != "" || len(e.Path) == 0):
		return errors.New(`has "remove", so it needs a "path" and no "value"`)
	case !e.Remove && (len(e.MoveTo) > 0 || e.KeepLast):
		return errors.New(`has "moveTo" or "keepLast" without "remove"`)
	}
	return nil
}
