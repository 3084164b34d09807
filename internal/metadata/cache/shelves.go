package cache

import "sync"

// Shelves opens each source's shelf when it is first needed. It is safe for concurrent use.
type Shelves struct {
	dir      string
	mu       sync.Mutex
	bySource map[string]*Shelf
}

// NewShelves returns the shelves of the cache in dir.
func NewShelves(dir string) *Shelves { return &Shelves{dir: dir, bySource: map[string]*Shelf{}} }

// Of returns the shelf for a source.
func (s *Shelves) Of(source string) *Shelf {
	s.mu.Lock()
	defer s.mu.Unlock()
	shelf := s.bySource[source]
	if shelf == nil {
		shelf = Open(s.dir, source)
		s.bySource[source] = shelf
	}
	return shelf
}

// Flush appends what was put on any shelf.
func (s *Shelves) Flush() { s.each((*Shelf).Flush) }

// Close closes each shelf.
func (s *Shelves) Close() { s.each((*Shelf).Close) }

func (s *Shelves) each(do func(*Shelf)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, shelf := range s.bySource {
		do(shelf)
	}
}
