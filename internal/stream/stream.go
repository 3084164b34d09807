// Package stream holds a stream's records in memory, which is the form that the stages work on.
package stream

import (
	"slices"

	"yarn2bun/pkg/model"
)

// Stream is the records of one conversion, by type.
type Stream struct {
	Begin      *model.Begin
	Entries    []*model.Entry
	Workspaces []*model.Workspace
	Settings   *model.Settings
	Metas      []*model.Meta
	Edges      []*model.Edge
	Keys       []*model.Key
	Layout     *model.Layout
	Edits      []*model.Edit
	Warnings   []*model.Warning
	// Findings are the records of usescan.
	Findings []model.Record

	// OnAdd, if set, sees each record that a stage adds.
	OnAdd func(model.Record)
	// OnWarn, if set, sees the warnings of each stage together.
	OnWarn func([]*model.Warning)

	packages *Packages
}

// Add appends a stage's records to s.
func Add[R model.Record](s *Stream, records ...R) {
	switch list := any(records).(type) { // the long lists grow once
	case []*model.Edge:
		s.Edges = slices.Grow(s.Edges, len(list))
	case []*model.Key:
		s.Keys = slices.Grow(s.Keys, len(list))
	}
	for _, record := range records {
		s.hold(record)
		if s.OnAdd != nil {
			s.OnAdd(record)
		}
	}
}

// Warn adds the warnings of a stage.
func (s *Stream) Warn(stage string, warnings []*model.Warning) {
	for _, w := range warnings {
		w.Stage = stage
	}
	Add(s, warnings...)
	if s.OnWarn != nil && len(warnings) > 0 {
		s.OnWarn(warnings)
	}
}

func (s *Stream) hold(record model.Record) {
	switch r := record.(type) {
	case *model.Begin:
		s.Begin = r
	case *model.Entry:
		s.Entries, s.packages = append(s.Entries, r), nil
	case *model.Workspace:
		s.Workspaces, s.packages = append(s.Workspaces, r), nil
	case *model.Settings:
		s.Settings = r
	case *model.Meta:
		s.Metas = append(s.Metas, r)
		if s.packages != nil {
			s.packages.describe(r)
		}
	case *model.Edge:
		s.Edges = append(s.Edges, r)
	case *model.Key:
		s.Keys = append(s.Keys, r)
	case *model.Layout:
		s.Layout = r
	case *model.Edit:
		s.Edits = append(s.Edits, r)
	case *model.Use, *model.Todo, *model.Need, *model.Mention, *model.Permit, *model.Option, *model.Patch:
		s.Findings = append(s.Findings, r)
	case *model.Warning:
		s.Warnings = append(s.Warnings, r)
	}
}
