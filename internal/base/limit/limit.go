// Package limit holds the sizes past which input is refused. Each is far above
// real use; docs/limits.md states them.
package limit

import (
	"fmt"
	"io"
)

// Sizes in bytes, after decompression unless the name says otherwise.
const (
	Lockfile      = 128 << 20
	LockfileLine  = 1 << 20
	YAML          = 16 << 20 // a lockfile that needs a general YAML parser
	Manifest      = 16 << 20 // also a settings file or a patch
	Script        = 1 << 20  // one piece of shell text
	Record        = 16 << 20
	Stream        = 512 << 20
	Cache         = 256 << 20 // of one registry's file, which then starts afresh
	Reply         = 128 << 20
	PackedArchive = 1 << 30
	Archive       = 4 << 30
)

// Counts.
const (
	Nesting  = 100 // levels of JSON, of indentation, or of Berry's locators
	Entries  = 500_000
	Keys     = 1_000_000
	KeyDepth = 100
	Records  = 4_000_000 // of a stream; tiny records would take long to reach its size

	Alternatives = 10_000 // that the braces of one glob expand to
	GlobGroups   = 8      // between two slashes of a glob
)

// TooLargeError reports input of more than Max bytes.
type TooLargeError struct{ Max int64 }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("larger than the limit of %d MiB", e.Max>>20)
}

// Reader reads r, and fails with a TooLargeError once r has more than size bytes.
func Reader(r io.Reader, size int64) io.Reader { return &reader{r: r, size: size} }

type reader struct {
	r          io.Reader
	size, read int64
}

func (l *reader) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	l.read += int64(n)
	if l.read > l.size {
		return 0, &TooLargeError{l.size}
	}
	return n, err
}
