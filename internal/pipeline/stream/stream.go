// Package stream is the border between records and the graph. It reads a stream into memory, checks each record,
// and turns what the stages add into records again. Where nobody listens for records, as in yarn2bun, none are made.
package stream

import (
	"sync"

	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// Stream is one conversion in memory.
type Stream struct {
	Begin      *model.Begin
	Entries    []*graph.Entry
	Workspaces []*model.Workspace
	Settings   *model.Settings
	Edits      []*model.Edit
	Warnings   []*model.Warning
	// Findings are the records of usescan.
	Findings []model.Record

	// OnAdd, if set, sees each record that a stage adds. It must not keep the record, and is never called twice at a time.
	OnAdd func(model.Record)
	// OnWarn, if set, sees the warnings of each stage together.
	OnWarn func([]*model.Warning)

	graph *graph.Graph
	// announcing is the announcement of metadata that runs beside the next step.
	announcing sync.WaitGroup
	// Records may come in any order, so those that name a package wait here until all are read.
	metas     []namedMeta
	placement placement
}

// A namedMeta is a meta record whose package is not looked up yet.
type namedMeta struct {
	id   string
	meta *graph.Meta
}

// Graph returns the stream's packages. Call it only once the stream has its entries and workspaces.
func (s *Stream) Graph() *graph.Graph {
	if s.graph != nil {
		return s.graph
	}
	s.graph = graph.New(graph.Source{
		Dialect:        s.Begin.Dialect,
		LockfileFormat: s.Begin.LockfileFormat,
		Entries:        s.Entries,
		Workspaces:     s.Workspaces,
		Settings:       s.Settings,
	})
	for _, m := range s.metas {
		s.describe(m)
	}
	return s.graph
}

func (s *Stream) describe(m namedMeta) {
	if p := s.graph.Lookup(m.id); p != nil && p.Workspace == nil {
		s.graph.Describe(p, m.meta)
	}
}

// Wait returns once OnAdd has seen all that was added.
func (s *Stream) Wait() { s.announcing.Wait() }

func (s *Stream) emit(record model.Record) {
	if s.OnAdd != nil {
		s.Wait()
		s.OnAdd(record)
	}
}

// Start begins a new stream with the entries of a lockfile, if it has one.
func (s *Stream) Start(begin *model.Begin, entries []*graph.Entry) {
	s.Begin, s.Entries = begin, entries
	if s.OnAdd == nil {
		return
	}
	s.OnAdd(begin)
	var record model.Entry
	for _, e := range entries {
		record = entryRecord(e)
		s.OnAdd(&record)
	}
}

// AddProject adds the workspaces and the settings.
func (s *Stream) AddProject(workspaces []*model.Workspace, settings *model.Settings) {
	s.Workspaces, s.Settings = workspaces, settings
	for _, w := range workspaces {
		s.emit(w)
	}
	s.emit(settings)
}

// AddMetas announces the metadata that the packages have just been given. It returns at once: see Wait.
func (s *Stream) AddMetas(packages []*graph.Package) {
	if s.OnAdd == nil {
		return
	}
	s.Wait()
	s.announcing.Go(func() {
		var record model.Meta
		for _, p := range packages {
			record = metaRecord(p)
			s.OnAdd(&record)
		}
	})
}

// AddPlacement announces the edges, keys and layout that the graph has just been given, and adds the edits that they need.
func (s *Stream) AddPlacement(edits []*model.Edit) {
	s.placement, s.Edits = placement{}, edits
	if s.OnAdd == nil {
		return
	}
	s.Wait()
	writePlacement(s.graph, s.OnAdd)
	for _, e := range edits {
		s.OnAdd(e)
	}
}

// Warn adds the warnings of a stage.
func (s *Stream) Warn(stage string, warnings []*model.Warning) {
	for _, w := range warnings {
		w.Stage = stage
		s.Warnings = append(s.Warnings, w)
		s.emit(w)
	}
	if s.OnWarn != nil && len(warnings) > 0 {
		s.OnWarn(warnings)
	}
}
