// Package yarnlock reads a yarn.lock of either dialect. Syntax and meaning are
// separate passes: the scanner cuts the text into blocks and stops at its first
// fault; v1.go and berry.go turn blocks into entries and collect theirs.
package yarnlock

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Lockfile is a parsed yarn.lock.
type Lockfile struct {
	Dialect model.Dialect
	// Format is Berry's __metadata.version.
	Format   int
	Entries  []*graph.Entry
	Warnings diag.Warnings
}

const restore = "restore yarn.lock from version control, or let `yarn install` write it again"

const nonstandard = "%s; it is read as intended, which Yarn itself may not do, so Yarn may have installed other versions"

// Parse reads a lockfile. file is its name in records and messages.
func Parse(text, file string) (*Lockfile, error) { return newText(text, file).Parse() }

// Text is a lockfile of which only the header has been read.
type Text struct {
	Dialect model.Dialect
	// Format is what Parse will give, unless the header is not as Berry writes it.
	Format     int
	text, file string
}

func newText(text, file string) *Text {
	if !strings.Contains(strings.TrimSpace(text), "\n") { // with CR for line ends, all would pass for the header's comment
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	t := &Text{Dialect: model.V1, text: text, file: file}
	if afterKey, isBerry := findMetadata(text); isBerry {
		t.Dialect = model.Berry
		_, version, _ := strings.Cut(afterKey, "version:")
		version, _, _ = strings.Cut(version, "\n")
		t.Format, _ = strconv.Atoi(strings.TrimSpace(version))
	}
	return t
}

// Size returns the length of the text in bytes.
func (t *Text) Size() int { return len(t.text) }

// Parse reads the entries.
func (t *Text) Parse() (*Lockfile, error) {
	empty := reader{Lockfile: Lockfile{Dialect: t.Dialect}, file: t.file}
	r := readInParts(t.text, empty)
	text := t.text
	if r == nil {
		if empty.hasLegacyBytes = !utf8.ValidString(text); empty.hasLegacyBytes {
			text = textfile.ReplaceLegacy(text)
		}
		text = secret.Hide(text)
		var err error
		if r, err = readEntries(text, empty); err != nil {
			return nil, err
		}
	}
	r.followRedirects()
	if r.Dialect == model.Berry {
		r.addUnpaddedPatterns()
	}
	if len(r.faults) > 0 {
		if err := explainWrongFile(text, t.file); err != nil {
			return nil, err
		}
	}
	return &r.Lockfile, r.faults.Err()
}

// readEntries reads the text in Yarn's own syntax, or else as YAML. Each attempt starts from a copy of empty.
func readEntries(text string, empty reader) (*reader, error) {
	r := new(empty)
	oddity, err := scan(text, 0, r.Dialect, r.add)
	fault, isSyntax := errors.AsType[*syntaxError](err)
	if !isSyntax {
		r.warnOf(oddity)
		return r, err
	}
	if err := explainWrongFile(text, r.file); err != nil {
		return nil, err
	}
	// Yarn too tries YAML next, and reports the first fault if that fails.
	firstFault := diag.Errorf(model.Source{File: r.file, Line: fault.line}, restore, "%s", fault.reason)
	r = new(empty)
	if fault.final || scanYAML(text, r.add) != nil {
		return nil, firstFault
	}
	if r.Dialect == model.Berry { // its own syntax is YAML
		return r, nil
	}
	if len(r.faults) > 0 {
		return nil, firstFault
	}
	r.warnOf(&syntaxError{line: fault.line, reason: asYAML})
	return r, nil
}

// warnOf warns of syntax that Yarn would not write, unless oddity is nil.
func (r *reader) warnOf(oddity *syntaxError) {
	if oddity != nil {
		r.Warnings.Addf(diag.NonstandardLockfile, model.Source{File: r.file, Line: oddity.line}, nonstandard, oddity.reason)
	}
}

// findMetadata returns what follows the key of Berry's __metadata block, if the text has one.
func findMetadata(text string) (afterKey string, ok bool) {
	for {
		before, after, found := strings.Cut(text, "__metadata")
		if !found {
			return "", false
		}
		line := before[strings.LastIndexByte(before, '\n')+1:]
		if strings.Trim(line, ` "'{`) == "" && strings.HasPrefix(strings.TrimLeft(after, `"' `), ":") {
			return after, true
		}
		text = after
	}
}

// A reader gives blocks their meaning.
type reader struct {
	Lockfile
	file      string
	faults    diag.Errors
	redirects []redirect
	// hasLegacyBytes means that the file is not all UTF-8, so U+FFFD may stand for another letter.
	hasLegacyBytes bool
	// Entries and their lists are cut from larger allocations.
	entries []graph.Entry
	pairs   model.Pairs
}

func (r *reader) add(b *block) error {
	at := model.Source{File: r.file, Line: b.line}
	switch {
	case len(r.Entries)+len(r.faults)+len(r.redirects) >= limit.Entries:
		return diag.Errorf(at, "check that this is the right file", "more than the limit of %d entries", limit.Entries)
	case b.keys[0] == "__metadata":
		r.berryMetadata(b, at)
		return nil
	case b.value != "":
		r.redirects = append(r.redirects, redirect{b.patterns(), b.value, at})
		return nil
	}
	if len(r.entries) == 0 {
		r.entries = make([]graph.Entry, 16)
	}
	e := &r.entries[0]
	r.entries = r.entries[1:]
	e.Patterns, e.Source = b.patterns(), at
	read := r.v1Entry
	if r.Dialect == model.Berry {
		read = r.berryEntry
	}
	err := read(b, e)
	if r.hasLegacyBytes && usesLegacyBytes(e) {
		r.faults = append(r.faults, textfile.LegacyError(at, "the entry for "+e.Patterns[0]))
		return nil
	}
	if err == nil {
		err = e.Check()
	}
	if err != nil {
		r.faults = append(r.faults, diag.Errorf(at, restore, "the entry for %s %v", e.Patterns[0], err))
	} else {
		r.Entries = append(r.Entries, e)
	}
	return nil
}

// usesLegacyBytes reports whether something that is taken from the entry was not UTF-8.
func usesLegacyBytes(e *graph.Entry) bool {
	m := e.Manifest()
	values := slices.Concat([]string{e.RecordID(), e.Version, e.Resolved}, e.Patterns, e.Patches, m.OptionalPeers)
	for _, pair := range slices.Concat(m.Dependencies, m.OptionalDependencies, m.PeerDependencies, m.Bin.Commands) {
		values = append(values, pair.Name, pair.Value)
	}
	return slices.ContainsFunc(values, textfile.HasLegacy)
}

// pairsOf returns the scalars of a nested block, without comments such as "//".
func (r *reader) pairsOf(fields []field) model.Pairs {
	if cap(r.pairs)-len(r.pairs) < len(fields) {
		r.pairs = make(model.Pairs, 0, max(len(fields), 128))
	}
	start := len(r.pairs)
	for f := range children(fields) {
		if !specifier.IsComment(f.key) {
			r.pairs = append(r.pairs, model.Pair{Name: f.key, Value: f.value})
		}
	}
	return r.pairs[start:len(r.pairs):len(r.pairs)]
}
