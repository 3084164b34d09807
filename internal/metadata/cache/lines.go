package cache

import (
	"hash/maphash"
	"math/bits"
	"strings"
)

// lines finds the lines of a text by their keys. It takes a sixth of the memory of a map.
type lines struct {
	text string
	seed maphash.Seed
	// starts is a hash table with open addressing. It has the offset of each line plus one.
	starts []uint32
}

func newLines(text string) lines {
	most := min(strings.Count(text, "\n")+1, len(text)/sumSize+1)
	l := lines{text: text, seed: maphash.MakeSeed(), starts: make([]uint32, 1<<bits.Len(uint(most+most/2)))}
	start := 0
	for line := range strings.Lines(text) {
		if key, ok := keyOf(line); ok {
			*l.slot(key) = uint32(start + 1)
		}
		start += len(line)
	}
	return l
}

// slot returns the place of a key, which is 0 if no line has it.
func (l *lines) slot(key string) *uint32 {
	for i := maphash.String(l.seed, key); ; i++ {
		slot := &l.starts[i&uint64(len(l.starts)-1)]
		if *slot == 0 {
			return slot
		}
		if own, _ := keyOf(l.text[*slot-1:]); own == key {
			return slot
		}
	}
}

// find returns the last line with a key.
func (l *lines) find(key string) (line string, ok bool) {
	if l.text == "" {
		return "", false
	}
	start := *l.slot(key)
	if start == 0 {
		return "", false
	}
	line, _, _ = strings.Cut(l.text[start-1:], "\n")
	return line, true
}
