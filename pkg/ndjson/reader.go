package ndjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// ErrTruncated means that the input stopped before the end record.
var ErrTruncated = errors.New("the input stopped before the end record")

// Reader reads the records of one UTF-8 stream. A record may span lines, and
// may have up to 16 MiB.
type Reader struct {
	// ReuseRecords lets Read return the same record for every record of one type, which saves memory.
	// A record is then valid only until the next call. Its strings, slices and maps stay valid,
	// so a copy of the struct may be kept.
	ReuseRecords bool

	frames       framer
	codecs       codecs
	lexer        jsonio.Lexer
	raw          string
	line         int
	begun, ended bool
	err          error
}

// NewReader returns a Reader on r.
func NewReader(r io.Reader) *Reader { return &Reader{frames: framer{r: r, line: 1}} }

// Read returns the next record. The first is a *model.Begin of a format that
// this release reads, and the last a *model.End; then comes io.EOF. A stream
// that breaks this order gives another error, which every later call repeats.
func (r *Reader) Read() (model.Record, error) {
	if r.err != nil {
		return nil, r.err
	}
	record, err := r.next()
	if err == nil {
		err = r.checkOrder(record)
	} else if errors.Is(err, io.EOF) && !r.ended {
		err = ErrTruncated
	}
	if err != nil {
		r.err = err
		return nil, err
	}
	return record, nil
}

// Raw returns the JSON of the record last read, on one line and with every field it had.
func (r *Reader) Raw() string { return r.raw }

// Line returns the 1-based line on which the last record or fault starts.
func (r *Reader) Line() int { return r.line }

func (r *Reader) next() (model.Record, error) {
	// Most records are exactly one line, which is cheaper to try than to prove.
	line, err := r.frames.peekLine()
	r.line = r.frames.line
	if err != nil {
		return nil, err
	}
	if record, err := r.decode(line); err == nil {
		r.frames.consume(len(line))
		return record, nil
	}
	object, err := r.frames.takeObject()
	if err != nil {
		return nil, err
	}
	var compact bytes.Buffer
	if err := json.Compact(&compact, []byte(object)); err != nil {
		return nil, fmt.Errorf("not valid JSON: %w", err)
	}
	return r.decode(compact.String())
}

func (r *Reader) decode(raw string) (model.Record, error) {
	if !utf8.ValidString(raw) {
		return nil, errors.New("not valid UTF-8")
	}
	name, err := r.typeOf(raw)
	if err != nil {
		return nil, err
	}
	r.raw = raw
	r.lexer.Reset(raw)
	var record model.Record
	if c := r.codecs.get(name); c != nil {
		record = c.read(&r.lexer, r.ReuseRecords)
	} else {
		r.lexer.SkipRecursive()
		record = &model.Unknown{Name: name, JSON: raw}
	}
	if err := r.lexer.Finish(); err != nil {
		return nil, fmt.Errorf("a field of this %s record has the wrong type: %w", name, err)
	}
	return record, nil
}

// typeOf returns the "type" of a record, which our own writer puts first.
func (r *Reader) typeOf(raw string) (name string, err error) {
	if rest, ok := strings.CutPrefix(raw, recordStart); ok {
		if end := strings.IndexByte(rest, '"'); end > 0 && strings.IndexByte(rest[:end], '\\') < 0 {
			return rest[:end], nil
		}
	}
	r.lexer.Reset(raw)
	r.lexer.Object(func(key string) {
		if key == "type" {
			name = r.lexer.Text()
		} else {
			r.lexer.SkipRecursive()
		}
	})
	if name == "" {
		return "", errors.New(`the record has no "type"`)
	}
	return name, nil
}

func (r *Reader) checkOrder(record model.Record) error {
	begin, isBegin := record.(*model.Begin)
	switch {
	case r.ended:
		return fmt.Errorf("a %q record follows the end record", record.Type())
	case isBegin && r.begun:
		return errors.New("a second begin record")
	case !isBegin && !r.begun:
		return fmt.Errorf("the stream starts with a %q record instead of begin", record.Type())
	case isBegin && begin.Format != model.Format:
		return fmt.Errorf("the stream has format %d, and this release reads format %d", begin.Format, model.Format)
	}
	r.begun = true
	_, r.ended = record.(*model.End)
	return nil
}
