package command

import (
	"os"
	"path/filepath"

	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/pkg/model"
	"yarn2bun/pkg/ndjson"
)

// Produce runs a stage that starts a stream on stdout.
func (c *Context) Produce(stage func(*stream.Stream) error) error {
	return c.write(&stream.Stream{}, newWriter(), stage)
}

// Filter runs a stage between stdin and stdout. It forwards the records as they
// come and as they are, except those that the stage replaces.
func (c *Context) Filter(replaces func(model.Record) bool, stage func(*stream.Stream) error) error {
	out := newWriter()
	s, err := c.read(func(record model.Record, raw string) (bool, error) {
		if replaces(record) {
			return false, nil
		}
		_, isBegin := record.(*model.Begin)
		if isBegin && c.root() != "" || c.Rewrite != nil && c.Rewrite(record) {
			return true, out.Write(record)
		}
		return true, out.WriteRaw(raw)
	})
	if err != nil {
		return err
	}
	return c.write(s, out, stage)
}

// Consume reads the stream on stdin for a stage that ends the pipeline.
func (c *Context) Consume() (*stream.Stream, error) {
	s, err := c.read(func(model.Record, string) (bool, error) { return true, nil })
	if err == nil {
		s.OnWarn = c.PrintWarnings
	}
	return s, err
}

func newWriter() *ndjson.Writer {
	widenPipe(os.Stdout)
	return ndjson.NewWriter(os.Stdout)
}

func (c *Context) root() string { return filepath.ToSlash(c.Root) }

func (c *Context) read(filter stream.Filter) (*stream.Stream, error) {
	if err := NeedStdin("pipe a stream into this command, as in `ylparse yarn.lock | hoist | bunemit`"); err != nil {
		return nil, err
	}
	return stream.Read(c.Stdin, "stdin", func(record model.Record, raw string) (bool, error) {
		if begin, ok := record.(*model.Begin); ok && c.root() != "" {
			begin.Root = c.root()
		}
		return filter(record, raw)
	})
}

// write runs a stage and writes what it adds. The end record comes only if it succeeds.
func (c *Context) write(s *stream.Stream, out *ndjson.Writer, stage func(*stream.Stream) error) error {
	// The next stage can read what was forwarded while this one works.
	if err := out.Flush(); err != nil {
		return err
	}
	s.OnWarn = c.PrintWarnings
	s.OnAdd = func(record model.Record) {
		_ = out.Write(record) // the error sticks
	}
	if err := stage(s); err != nil {
		return err
	}
	_ = out.Write(&model.End{})
	if err := out.Flush(); err != nil {
		return err
	}
	return os.Stdout.Close() // so that the next stage need not wait for our exit
}
