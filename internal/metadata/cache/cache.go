// Package cache keeps packages' manifests between runs.
//
// Each source, such as a registry, has one file that is read in one go and only
// ever appended to. A line is a checksum, a key and a manifest. So runs can share
// a file, and a torn or damaged line costs one fetch. Every failure is a miss.
//
// A file that has served many projects gets an index beside it, and only what the index lacks is read in one go.
package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"yarn2bun/internal/base/limit"
)

// format is the folder of this layout. A later layout gets another, and reads this one too.
const format = "v1"

// DefaultDir returns the cache's folder, or "" if the user has none.
func DefaultDir() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "yarn2bun")
}

// Shelf is the manifests from one source. It is safe for concurrent use.
type Shelf struct {
	path string
	// index is nil for a small file. recent has the lines that come after what it covers.
	index  *index
	recent lines

	mu      sync.Mutex
	pending []byte
}

const sumSize = len("01234567 ")

// Open reads the shelf for a source from the cache in dir. With dir "" it keeps nothing.
func Open(dir, source string) *Shelf {
	s := &Shelf{}
	if dir == "" {
		return s
	}
	name := sha256.Sum256([]byte(source))
	s.path = filepath.Join(dir, format, hex.EncodeToString(name[:12]))
	if info, err := os.Stat(s.path); err != nil || !info.Mode().IsRegular() {
		return s
	} else if info.Size() > limit.Cache {
		_ = os.Remove(s.path)
	}
	file, err := os.Open(s.path)
	if err != nil {
		return s
	}
	var rest string
	if s.index, rest = openIndexed(file); s.index == nil {
		_ = file.Close()
	}
	s.recent = newLines(rest)
	return s
}

// Close releases the file that a shelf with an index keeps open. Get may miss from then on.
func (s *Shelf) Close() {
	if s.index != nil {
		_ = s.index.shelf.Close()
	}
}

func keyOf(line string) (key string, ok bool) {
	tab := strings.IndexByte(line, '\t')
	if tab <= sumSize {
		return "", false
	}
	return line[sumSize:tab], true
}

// Get returns the manifest that was on the shelf when it was opened.
func (s *Shelf) Get(key string) (manifest string, ok bool) {
	line, ok := s.recent.find(key)
	if !ok && s.index != nil {
		line, ok = s.index.find(key)
	}
	if !ok {
		return "", false
	}
	sum, err := strconv.ParseUint(line[:sumSize-1], 16, 32)
	return line[sumSize+len(key)+1:], err == nil && uint32(sum) == checksum(line[sumSize:])
}

func checksum(text string) uint32 {
	return crc32.ChecksumIEEE(unsafe.Slice(unsafe.StringData(text), len(text)))
}

// Put adds a one-line manifest. It is on disk after Flush, or once enough have gathered.
func (s *Shelf) Put(key, manifest string) {
	if s.path == "" || strings.ContainsAny(key, "\t\n") {
		return
	}
	s.mu.Lock()
	// The line end comes first, to close whatever a killed run left.
	s.pending = fmt.Appendf(s.pending, "\n%08x %s\t%s", checksum(key+"\t"+manifest), key, manifest)
	full := len(s.pending) > 32<<10
	s.mu.Unlock()
	if full {
		s.Flush()
	}
}

// Flush appends what was put.
func (s *Shelf) Flush() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.pending) == 0 {
		return
	}
	_ = os.MkdirAll(filepath.Dir(s.path), 0o700)
	if file, err := os.OpenFile(s.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		_, _ = file.Write(s.pending)
		_ = file.Close()
	}
	s.pending = s.pending[:0]
}
