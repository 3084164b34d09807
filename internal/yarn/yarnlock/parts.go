package yarnlock

import (
	"slices"
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/graph"
)

// partSize is about how much text one core reads at a time.
const partSize = 64 << 10

// A part is some whole blocks of a lockfile.
type part struct {
	text        string
	linesBefore int
}

// readInParts reads a large lockfile on several cores. It returns nil for a small one, and for one that is not exactly
// as Yarn writes it, so that every message comes from a reading from start to end.
func readInParts(text string, empty reader) *reader {
	parts := cutIntoParts(text)
	if len(parts) < 2 {
		return nil
	}
	readers := make([]*reader, len(parts))
	parallel.Each(len(parts), func(i int) { readers[i] = parts[i].read(empty) })
	isLaterHeader := func(r *reader) bool { return r.Format != 0 }
	if slices.Contains(readers, nil) || slices.ContainsFunc(readers[1:], isLaterHeader) {
		return nil
	}
	whole, entries := readers[0], make([][]*graph.Entry, len(parts))
	for i, r := range readers {
		entries[i] = r.Entries
	}
	if whole.Entries = slices.Concat(entries...); len(whole.Entries) >= limit.Entries {
		return nil
	}
	return whole
}

// read returns nil if there is anything to say about the part.
func (p part) read(empty reader) *reader {
	if !utf8.ValidString(p.text) {
		return nil
	}
	r := new(empty)
	oddity, err := scan(secret.Hide(p.text), p.linesBefore, r.Dialect, r.add)
	if err != nil || oddity != nil || len(r.faults)+len(r.Warnings)+len(r.redirects) > 0 {
		return nil
	}
	return r
}

func cutIntoParts(text string) (parts []part) {
	for lines := 0; text != ""; {
		end := nextBlock(text, partSize)
		parts = append(parts, part{text[:end], lines})
		lines += strings.Count(text[:end], "\n")
		text = text[end:]
	}
	return parts
}

// nextBlock returns the offset of the first line after from that surely starts a block, or else the end of the text.
func nextBlock(text string, from int) int {
	for at := from; at < len(text)-1; at++ {
		if c := text[at+1]; text[at] == '\n' && (c == '"' || 'a' <= c && c <= 'z') {
			return at + 1
		}
	}
	return len(text)
}
