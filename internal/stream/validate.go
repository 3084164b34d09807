package stream

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A validator checks each record on its own, since people edit streams. The
// stages check how the records fit together.
type validator struct {
	s    *Stream
	seen map[string]bool // of what may come only once
}

func (v *validator) check(record model.Record) error {
	var err error
	switch r := record.(type) {
	case *model.Begin:
		if r.Dialect != "" && r.Dialect != model.V1 && r.Dialect != model.Berry {
			err = fmt.Errorf("has the unknown dialect %q", r.Dialect)
		}
	case *model.Entry:
		if err = CheckEntry(r); len(v.s.Entries) >= limit.Entries {
			err = fmt.Errorf("is past the limit of %d entries", limit.Entries)
		}
	case *model.Workspace:
		if err = v.once(r.ID); r.ID != "workspace:"+r.Path || r.Path != path.Clean(r.Path) {
			err = fmt.Errorf("has the id %q, which does not fit its path %q", r.ID, r.Path)
		}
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
	if v.seen[what] {
		return errors.New("repeats an earlier one")
	}
	v.seen[what] = true
	return nil
}

// CheckEntry reports what makes an entry unusable, as the rest of a sentence about it.
func CheckEntry(e *model.Entry) error {
	if e.ID == "" || len(e.Patterns) == 0 {
		return errors.New(`needs an "id" and "patterns"`)
	}
	if strings.HasPrefix(e.ID, "workspace:") != (e.Kind == model.KindWorkspace) {
		return fmt.Errorf("has the id %q, which does not fit its kind %q", e.ID, e.Kind)
	}
	switch e.Kind {
	case model.KindWorkspace, model.KindUnpinned, model.KindUnsupported:
		return nil
	case model.KindRegistry:
		if name, version, _ := specifier.Split(e.ID); name != e.Name || version != e.Version {
			return fmt.Errorf("has the id %q, but is for %s@%s", e.ID, e.Name, e.Version)
		}
		if !specifier.ValidVersion(e.Version) {
			return fmt.Errorf("has the invalid version %q", e.Version)
		}
		if e.Resolved != "" && !specifier.IsHTTP(e.Resolved) {
			return fmt.Errorf("is resolved to %q, which is not an http or https URL", e.Resolved)
		}
	case model.KindGit, model.KindGitHub:
		if !specifier.IsCommit(e.Commit) {
			return fmt.Errorf("has the invalid commit %q", e.Commit)
		}
		fallthrough
	case model.KindTarball, model.KindLocalTarball, model.KindFolder, model.KindLink:
		if e.Resolved == "" {
			return errors.New(`needs "resolved"`)
		}
	default:
		return fmt.Errorf("has the unknown kind %q", e.Kind)
	}
	if !specifier.ValidName(e.Name) {
		return fmt.Errorf("has the invalid package name %q", e.Name)
	}
	return checkHash(e.Integrity)
}

func checkMeta(m *model.Meta) error {
	switch {
	case m.ID == "":
		return errors.New(`needs an "id"`)
	case m.Name != "" && !specifier.ValidName(m.Name):
		return fmt.Errorf("has the invalid package name %q", m.Name)
	}
	return checkHash(m.Integrity)
}

func checkHash(hash string) error {
	if hash != "" && !integrity.Valid(hash) {
		return fmt.Errorf("has the integrity %q, which is not one well-formed hash", hash)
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

func checkEdge(e *model.Edge) error {
	switch {
	case !specifier.ValidName(e.Name):
		return fmt.Errorf("has the invalid name %q", e.Name)
	case !slices.Contains([]model.Group{model.Prod, model.Dev, model.Optional, model.Peer, model.OptionalPeer}, e.Group):
		return fmt.Errorf("has the unknown group %q", e.Group)
	case e.From == "" || e.To == "" && !e.Group.IsPeer() && e.Group != model.Optional:
		return errors.New(`needs "from" and "to"`)
	}
	return nil
}
