package ndjson

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unsafe"

	"yarn2bun/internal/base/limit"
)

// A framer cuts its input into lines or objects. It never writes over what it
// has handed out, so records can share its memory.
type framer struct {
	r    io.Reader
	buf  []byte // read and not yet consumed
	line int    // of buf[0]
	err  error
}

func (f *framer) text() string { return unsafe.String(unsafe.SliceData(f.buf), len(f.buf)) }

func (f *framer) consume(n int) { f.buf = f.buf[n:] }

// fill reads more, and returns the reason if there is no more.
func (f *framer) fill() error {
	if len(f.buf) > limit.Record {
		return fmt.Errorf("the record is %w", &limit.TooLargeError{Max: limit.Record})
	}
	for f.err == nil {
		if cap(f.buf)-len(f.buf) < chunk/16 {
			f.buf = append(make([]byte, 0, 4*chunk+2*len(f.buf)), f.buf...)
		}
		var n int
		n, f.err = f.r.Read(f.buf[len(f.buf):cap(f.buf)])
		f.buf = f.buf[:len(f.buf)+n]
		if n > 0 {
			return nil
		}
	}
	return f.err
}

// skipSpace consumes white space. Unless it fails, the buffer then has a byte.
func (f *framer) skipSpace() error {
	for ; ; f.consume(1) {
		if len(f.buf) == 0 {
			if err := f.fill(); err != nil {
				return err
			}
		}
		switch f.buf[0] {
		case '\n':
			f.line++
		case ' ', '\t', '\r':
		default:
			return nil
		}
	}
}

// peekLine skips white space and returns the text up to the next line end.
func (f *framer) peekLine() (string, error) {
	if err := f.skipSpace(); err != nil {
		return "", err
	}
	for searched := 0; ; {
		if n := strings.IndexByte(f.text()[searched:], '\n'); n >= 0 {
			line := f.text()[:searched+n]
			if !strings.HasSuffix(line, "}") {
				line = strings.TrimRight(line, " \t\r")
			}
			return line, nil
		}
		searched = len(f.buf)
		if err := f.fill(); errors.Is(err, io.EOF) {
			return f.text(), nil
		} else if err != nil {
			return "", err
		}
	}
}

// takeObject consumes the JSON object at the start of the buffer, however many lines it has.
func (f *framer) takeObject() (string, error) {
	if f.buf[0] != '{' {
		return "", errors.New("not a record: a record is a JSON object")
	}
	depth, inString := 0, false
	for i := 0; ; i++ {
		for i >= len(f.buf) {
			if err := f.fill(); errors.Is(err, io.EOF) {
				return "", ErrTruncated
			} else if err != nil {
				return "", err
			}
		}
		switch c := f.buf[i]; {
		case inString && c == '\n':
			return "", errors.New("not valid JSON: a string is not closed")
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case inString:
		case c == '{' || c == '[':
			if depth++; depth > limit.Nesting {
				return "", fmt.Errorf("nested deeper than the limit of %d levels", limit.Nesting)
			}
		case c == '}' || c == ']':
			if depth--; depth == 0 {
				object := f.text()[:i+1]
				f.line += strings.Count(object, "\n")
				f.consume(len(object))
				return object, nil
			}
		}
	}
}
