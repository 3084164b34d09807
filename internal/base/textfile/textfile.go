// Package textfile reads text the way people have it: with a byte-order mark, in UTF-16,
// with letters of a legacy code page, or compressed with gzip or zstd.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"unsafe"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/pkg/model"
)

// ErrAbsent is the error for a file that does not exist.
var ErrAbsent = errors.New("no such file")

// ReadFile returns the file at path as valid UTF-8, or ErrAbsent if there is none.
// name is for error messages, and size is the most bytes that the text may have.
func ReadFile(path, name string, size int64) (string, error) {
	text, err := ReadFileLenient(path, name, size)
	if line := FirstLegacyLine(text); line > 0 {
		return "", notText(name, line)
	}
	return text, err
}

// ReadFileLenient is ReadFile for a file that may have legacy bytes, which it returns as they are.
// The caller refuses them in the values that it uses: see HasLegacy and LegacyError.
func ReadFileLenient(path, name string, size int64) (string, error) {
	file, err := os.Open(path)
	if errors.Is(err, os.ErrPermission) {
		return "", diag.Errorf(model.Source{File: name}, "make the file readable", "%s", diag.Reason(err))
	}
	if err != nil {
		return "", ErrAbsent
	}
	defer file.Close()
	return ReadLenient(file, name, size)
}

// ReadLenient is ReadFileLenient for an open file. It still refuses binary data.
func ReadLenient(r io.Reader, name string, size int64) (string, error) {
	text, err := ReadAll(r, size)
	if err != nil {
		const remedy = "check that this is the right file, and that it is whole"
		return "", diag.Errorf(model.Source{File: name}, remedy, "%s", diag.Reason(err))
	}
	if strings.IndexByte(text, 0) >= 0 {
		if line := FirstLegacyLine(text); line > 0 {
			return "", notText(name, line)
		}
	}
	return text, nil
}

func notText(name string, line int) error {
	return diag.Errorf(model.Source{File: name, Line: line}, saveAsUTF8, "not UTF-8 or UTF-16 text")
}

// ReadAll returns what NewReader reads, without any check and with the reader's own errors.
func ReadAll(r io.Reader, size int64) (string, error) {
	data, err := readAll(r, size)
	return unsafe.String(unsafe.SliceData(data), len(data)), err // nothing else has data
}

func readAll(r io.Reader, size int64) ([]byte, error) {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return readRegular(file, info.Size(), size)
		}
	}
	return decodeAll(r, size)
}

// readRegular reads a file of plain UTF-8, as nearly all are, with one allocation and no copy.
func readRegular(file *os.File, length, size int64) ([]byte, error) {
	if length > size {
		return nil, &limit.TooLargeError{Max: size}
	}
	data := make([]byte, length+1) // with room to see the end
	n, err := io.ReadFull(file, data)
	data = data[:n]
	isWhole := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	if isWhole && isPlain(data) {
		return data, nil
	}
	return decodeAll(io.MultiReader(bytes.NewReader(data), file), size) // any other failure comes again
}

// isPlain reports whether NewReader would leave data as it is.
func isPlain(data []byte) bool {
	return !isGzip(data) && !isZstd(data) && !hasUTF8Mark(data) && utf16Order(data) == nil
}

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1f\x8b")) }
func isZstd(head []byte) bool { return bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")) }

func decodeAll(r io.Reader, size int64) ([]byte, error) {
	text, err := NewReader(r, size)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(text)
}

// NewReader returns up to size bytes of r as UTF-8 without a byte-order mark.
func NewReader(r io.Reader, size int64) (io.Reader, error) {
	in, err := Unpack(r)
	if err != nil {
		return nil, err
	}
	head, _ := in.Peek(3) // a failure comes again with the next read
	if order := utf16Order(head); order != nil {
		return limit.Reader(newUTF16Reader(in, order), size), nil
	}
	if hasUTF8Mark(head) {
		_, _ = in.Discard(len(head)) // cannot fail after Peek
	}
	return limit.Reader(in, size), nil
}

// Unpack returns the content of r, decompressed if it is gzip or zstd.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReader(r)
	head, _ := in.Peek(4) // a failure comes again with the next read
	switch {
	case isGzip(head):
		unpacked, err := gzip.NewReader(in)
		return bufio.NewReader(unpacked), err
	case isZstd(head):
		unpacked, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(limit.Lockfile))
		return bufio.NewReader(unpacked), err
	}
	return in, nil
}

// Open opens a file that a lockfile names. It refuses devices and pipes, which may never end.
func Open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	return os.Open(path)
}
