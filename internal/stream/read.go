package stream

import (
	"errors"
	"io"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
	"yarn2bun/pkg/ndjson"
)

// A Sieve sees each record but the last as it is read, with its JSON, and
// reports whether the stream should hold it.
type Sieve func(record model.Record, raw string) (hold bool, err error)

// Read reads and validates a whole stream. name is for error messages.
func Read(r io.Reader, name string, sieve Sieve) (*Stream, error) {
	const remedy = "give this command the output of `ylparse`, or correct the record (docs/records.md)"
	text, err := textfile.NewReader(r, limit.Stream)
	if err != nil {
		return nil, diag.Errorf(model.Source{File: name}, remedy, "%s", diag.Reason(err))
	}
	s, records := &Stream{}, ndjson.NewReader(text)
	valid := validator{s: s, seen: map[string]bool{}}
	for {
		record, err := records.Read()
		if err == nil {
			err = valid.check(record)
		}
		switch {
		case errors.Is(err, io.EOF):
			return s, nil
		case errors.Is(err, ndjson.ErrTruncated):
			return nil, diag.Errorf(model.Source{File: name}, "see whether an earlier stage failed", "%v", err)
		case err != nil:
			return nil, diag.Errorf(model.Source{File: name, Line: records.Line()}, remedy, "%s", diag.Reason(err))
		}
		if _, isEnd := record.(*model.End); isEnd {
			continue
		}
		hold, err := sieve(record, records.Raw())
		if err != nil {
			return nil, err
		}
		if hold {
			s.hold(record)
		}
	}
}
