package stream

import (
	"errors"
	"fmt"
	"io"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/heap"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
	"yarn2bun/pkg/ndjson"
)

// A Filter sees each record but the last as it is read, with its JSON, and
// reports whether the stream should keep it. The record is valid only during the call.
type Filter func(record model.Record, raw string) (keep bool, err error)

const correctStream = "give this command the output of `ylparse`, or correct the record (docs/records.md)"

// Read reads and validates a whole stream. name is for error messages.
func Read(r io.Reader, name string, filter Filter) (*Stream, error) {
	text, err := textfile.NewReader(r, limit.Stream)
	if err != nil {
		return nil, diag.Errorf(model.Source{File: name}, correctStream, "%s", diag.Reason(err))
	}
	s, records := &Stream{}, ndjson.NewReader(text)
	records.ReuseRecords = true
	valid := validator{isSeen: map[string]bool{}}
	for count := 1; ; count++ {
		record, err := records.Read()
		if err == nil && count > limit.Records {
			err = fmt.Errorf("the stream has more than the limit of %d records", limit.Records)
		}
		if err == nil {
			err = valid.check(record)
		}
		switch {
		case err == nil:
		case errors.Is(err, io.EOF):
			return s, nil
		case errors.Is(err, ndjson.ErrTruncated):
			return nil, diag.Errorf(model.Source{File: name}, "see whether an earlier stage failed", "%v", err)
		default:
			return nil, diag.Errorf(model.Source{File: name, Line: records.Line()}, correctStream, "%s", diag.Reason(err))
		}
		if _, isEnd := record.(*model.End); isEnd {
			continue
		}
		keep, err := filter(record, records.Raw())
		if err != nil {
			return nil, err
		}
		if keep {
			s.keep(record)
		}
	}
}

// keep stores a copy of a record, since the reader uses the same one again.
func (s *Stream) keep(record model.Record) {
	switch r := record.(type) {
	case *model.Begin:
		s.Begin = new(*r)
	case *model.Entry:
		s.Entries, s.graph = append(s.Entries, entryFrom(r)), nil
	case *model.Workspace:
		s.Workspaces, s.graph = append(s.Workspaces, new(*r)), nil
	case *model.Settings:
		s.Settings, s.graph = new(*r), nil
	case *model.Meta:
		s.keepMeta(namedMeta{r.ID, metaFrom(r)})
	case *model.Edge:
		s.placement.edges = append(s.placement.edges, new(*r))
	case *model.Key:
		s.placement.keys = append(s.placement.keys, new(*r))
	case *model.Layout:
		s.placement.layout = new(*r)
	case *model.Edit:
		s.Edits = append(s.Edits, new(*r))
	case *model.Warning:
		s.Warnings = append(s.Warnings, new(*r))
	default:
		s.keepFinding(record)
	}
}

// keepMeta makes the graph at the first meta record, since the stage before has much to do until its next records.
// A record that belongs before the metas discards that graph.
func (s *Stream) keepMeta(m namedMeta) {
	if len(s.metas) == 0 && s.Settings != nil && len(s.Workspaces) > 0 && s.Begin.Dialect != "" {
		const bytesToFinish = 1500 // for each entry
		heap.Expect(bytesToFinish * len(s.Entries))
		s.metas = make([]namedMeta, 0, len(s.Entries))
		s.Graph()
	}
	s.metas = append(s.metas, m)
	if s.graph != nil {
		s.describe(m)
	}
}
