// Package ndjson reads and writes streams of yarn2bun's records.
// docs/records.md specifies the format.
package ndjson

import (
	"fmt"
	"io"

	"yarn2bun/pkg/model"
)

// chunk is how much is read or written at a time: what a pipe holds on Linux.
const chunk = 64 << 10

// recordStart comes before the type of each record that a Writer writes.
const recordStart = `{"type":"`

// Writer writes one record a line. It buffers: call Flush when done.
// After the first error, every call returns that error.
type Writer struct {
	w      io.Writer
	codecs codecs
	buf    []byte
	err    error
}

// NewWriter returns a Writer on w.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w, buf: make([]byte, 0, 2*chunk)} }

// Write writes a record. To keep the fields of a record that this release does
// not know, use WriteRaw.
func (w *Writer) Write(r model.Record) error {
	if unknown, ok := r.(*model.Unknown); ok {
		return w.WriteRaw(unknown.JSON)
	}
	recordType := r.Type()
	if c := w.codecs.get(recordType); c != nil {
		b := w.buf
		b = append(b, recordStart...)
		b = append(b, recordType...)
		b = append(b, '"')
		if b, ok := c.write(b, r); ok {
			b = append(b, '}')
			w.buf = b
			return w.endLine()
		}
	}
	if w.err == nil {
		w.err = fmt.Errorf("ndjson: cannot write a %T", r)
	}
	return w.err
}

// WriteRaw writes one line of JSON, such as the result of Reader.Raw.
func (w *Writer) WriteRaw(line string) error {
	w.buf = append(w.buf, line...)
	return w.endLine()
}

func (w *Writer) endLine() error {
	w.buf = append(w.buf, '\n')
	if len(w.buf) >= chunk {
		return w.Flush()
	}
	return w.err
}

// Flush writes what is buffered.
func (w *Writer) Flush() error {
	if w.err == nil && len(w.buf) > 0 {
		_, w.err = w.w.Write(w.buf)
	}
	w.buf = w.buf[:0]
	return w.err
}
