package repo

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
)

// Huge is the size in bytes above which a file is taken for data or for a bundle, and is never changed.
const Huge = 1 << 20

// The reasons, beside those of the system, for which Read returns no text.
var (
	ErrHuge   = errors.New("it is larger than 1 MiB")
	ErrBinary = errors.New("it is no text")
	ErrNoFile = errors.New("it is no regular file")
)

// Read returns the text of a file as UTF-8 without a byte-order mark. Bytes of a legacy encoding stay as they are.
// It follows links.
func (r *Repository) Read(name string) (string, error) {
	if path.Base(name) == "package.json" {
		return r.ReadUpTo(name, limit.Manifest)
	}
	return r.ReadUpTo(name, Huge)
}

// ReadUpTo is Read for a file of at most so many bytes.
func (r *Repository) ReadUpTo(name string, most int64) (string, error) {
	// To open a named pipe would wait for its writer.
	info, err := os.Stat(r.OnDisk(name))
	switch {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", ErrNoFile
	}
	file, err := os.Open(r.OnDisk(name))
	if err != nil {
		return "", err
	}
	defer file.Close()
	const head = 4096 // enough to tell a picture from text
	data := make([]byte, min(info.Size(), most, head))
	if _, err := io.ReadFull(file, data); err != nil {
		return "", err
	}
	isUTF16 := bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff"))
	switch {
	case !isUTF16 && bytes.IndexByte(data, 0) >= 0:
		return "", ErrBinary
	case info.Size() > most:
		return "", ErrHuge
	}
	read := len(data)
	data = slices.Grow(data, int(info.Size())-read)[:info.Size()]
	if _, err := io.ReadFull(file, data[read:]); err != nil {
		return "", err
	}
	text := string(data)
	if isUTF16 {
		text, err = textfile.ReadAll(bytes.NewReader(data), 2*most)
	}
	if err != nil || strings.Contains(text, "\x00") {
		return "", ErrBinary
	}
	return strings.TrimPrefix(text, "\uFEFF"), nil
}

// ReadScriptBeforeData returns the text at the start of a script that has binary data after it, as an installer does.
func (r *Repository) ReadScriptBeforeData(name string) (string, error) {
	file, err := os.Open(r.OnDisk(name))
	if err != nil {
		return "", err
	}
	defer file.Close()
	start := bufio.NewReader(io.LimitReader(file, Huge))
	if mark, _ := start.Peek(len("#!")); string(mark) != "#!" {
		return "", ErrBinary
	}
	text, _ := start.ReadString(0) // a script that ends without data is whole
	return text, nil
}
