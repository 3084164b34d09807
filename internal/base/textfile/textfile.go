// Package textfile reads text the way people have it: with a byte-order mark,
// in UTF-16, or compressed with gzip or zstd.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/pkg/model"
)

// Unpack returns the content of r, decompressed if it is gzip or zstd.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReader(r)
	head, _ := in.Peek(4) // a failure comes again with the next read
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		unpacked, err := gzip.NewReader(in)
		return bufio.NewReader(unpacked), err
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		unpacked, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(limit.Lockfile))
		return bufio.NewReader(unpacked), err
	}
	return in, nil
}

// encodingOf recognises the encodings other than plain UTF-8 by the first two
// or three bytes. Our inputs start with ASCII, so UTF-16 shows even without a mark.
func encodingOf(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		return unicode.UTF8BOM
	case len(head) < 2:
		return nil
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// NewReader returns up to size bytes of r as UTF-8 without a byte-order mark.
func NewReader(r io.Reader, size int64) (io.Reader, error) {
	in, err := Unpack(r)
	if err != nil {
		return nil, err
	}
	head, _ := in.Peek(3)
	switch enc := encodingOf(head); enc {
	case nil:
	case unicode.UTF8BOM: // its decoder would hide invalid bytes
		_, _ = in.Discard(3)
	default:
		return limit.Reader(enc.NewDecoder().Reader(in), size), nil
	}
	return limit.Reader(in, size), nil
}

// Encode returns text in the encoding of the file content like.
func Encode(text string, like []byte) ([]byte, error) {
	if enc := encodingOf(like); enc != nil {
		return enc.NewEncoder().Bytes([]byte(text))
	}
	return []byte(text), nil
}

// Read returns all of r as valid UTF-8. name is for error messages.
func Read(r io.Reader, name string, size int64) (string, error) {
	text, err := ReadAll(r, size)
	if err != nil {
		return "", diag.Errorf(model.Source{File: name}, "check that this is the right file, and that it is whole", "%s", diag.Reason(err))
	}
	if !utf8.ValidString(text) {
		at := model.Source{File: name}
		for line := range strings.Lines(text) {
			if at.Line++; !utf8.ValidString(line) {
				break
			}
		}
		return "", diag.Errorf(at, "save the file as UTF-8", "not UTF-8 or UTF-16 text")
	}
	return text, nil
}

// ReadAll is Read without the check for valid UTF-8, and with the reader's own errors.
func ReadAll(r io.Reader, size int64) (string, error) {
	data, err := readAll(r, size)
	return unsafe.String(unsafe.SliceData(data), len(data)), err
}

func readAll(r io.Reader, size int64) ([]byte, error) {
	var data bytes.Buffer
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > size {
				return nil, &limit.TooLargeError{Max: size}
			}
			data.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	text, err := NewReader(r, size)
	if err != nil {
		return nil, err
	}
	if data.Cap() == 0 {
		return io.ReadAll(text)
	}
	_, err = data.ReadFrom(text)
	return data.Bytes(), err
}

// ErrAbsent is the error for a file that does not exist.
var ErrAbsent = errors.New("no such file")

// Open opens a file that a lockfile names. It refuses devices and pipes, which may never end.
func Open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	return os.Open(path)
}

// ReadFile is Read for the file at path, but returns ErrAbsent if there is none.
func ReadFile(path, name string, size int64) (string, error) {
	file, err := os.Open(path)
	if errors.Is(err, os.ErrPermission) {
		return "", diag.Errorf(model.Source{File: name}, "make the file readable", "%s", diag.Reason(err))
	} else if err != nil {
		return "", ErrAbsent
	}
	defer file.Close()
	return Read(file, name, size)
}
