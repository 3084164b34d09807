// Package rewrite turns use records into the new text of their files.
package rewrite

import (
	"cmp"
	"errors"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

const scanAgain = "run `usescan` again, or correct the record (docs/records.md)"

// Edits returns one edit for each file that the uses change, with the file's whole new text. Since uses go by
// position, these edits must come before any other edit of the same file. A use that does not fit is an error.
func Edits(root string, uses []*model.Use) ([]*model.Edit, error) {
	byFile := map[string][]*model.Use{}
	for _, use := range uses {
		name := path.Clean(use.File)
		byFile[name] = append(byFile[name], use)
	}
	var edits []*model.Edit
	var faults diag.Errors
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		before, err := read(root, name)
		after := before
		if err == nil {
			after, err = Text(before, byFile[name])
		}
		if err != nil {
			faults = append(faults, diag.List(err)...)
		} else if after != before {
			edits = append(edits, &model.Edit{File: name, Value: quoteBytes(after), Reason: "it relies on Yarn"})
		}
	}
	return edits, faults.Err()
}

// quoteBytes returns text as a JSON string, in which the bytes of a legacy encoding stay as they are.
func quoteBytes(text string) string {
	var out strings.Builder
	for text != "" {
		valid := 0
		for valid < len(text) {
			r, size := utf8.DecodeRuneInString(text[valid:])
			if r == utf8.RuneError && size == 1 {
				break
			}
			valid += size
		}
		part, next := jsonio.Quote(text[:valid]), min(valid+1, len(text))
		out.WriteString(part[1:len(part)-1] + text[valid:next])
		text = text[next:]
	}
	return `"` + out.String() + `"`
}

func read(root, name string) (string, error) {
	file := filepath.Join(root, name)
	if !filepath.IsLocal(name) || leadsOut(root, file) {
		return "", diag.Errorf(model.Source{File: name}, scanAgain, "a use record names a file outside the project")
	}
	text, err := textfile.ReadFileLenient(file, name, limit.Manifest)
	if errors.Is(err, textfile.ErrAbsent) {
		return "", diag.Errorf(model.Source{File: name}, scanAgain, "a use record names a file that does not exist")
	}
	return text, err
}

// leadsOut reports whether links take the path of an existing file out of root.
func leadsOut(root, file string) bool {
	resolve := func(name string) (string, error) {
		absolute, err := filepath.Abs(name)
		if err != nil {
			return "", err
		}
		return filepath.EvalSymlinks(absolute)
	}
	realRoot, rootErr := resolve(root)
	realFile, fileErr := resolve(file)
	if rootErr != nil || fileErr != nil {
		return false
	}
	relative, err := filepath.Rel(realRoot, realFile)
	return err != nil || !filepath.IsLocal(relative)
}

// A located use has its offsets in the file, and only the part of it that differs.
type located struct {
	span.Change
	use *model.Use
}

// Text returns the text of one file after its uses. Insertions at one place are made in the order of their records.
func Text(text string, uses []*model.Use) (string, error) {
	lineStarts := []int{0}
	for line := range strings.Lines(text) {
		lineStarts = append(lineStarts, lineStarts[len(lineStarts)-1]+len(line))
	}
	var all []located
	var faults diag.Errors
	for _, use := range uses {
		start, ok := offsetOf(use, lineStarts)
		if !ok || use.Text == "" || !strings.HasPrefix(text[start:], use.Text) {
			fault := diag.Errorf(use.Source, scanAgain, "the file does not have %q at column %d", use.Text, use.Column)
			faults = append(faults, fault)
			continue
		}
		change := span.Change{Start: start, End: start + len(use.Text), Text: use.Replacement}
		all = append(all, located{change.Narrow(text), use})
	}
	slices.SortStableFunc(all, func(a, b located) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	all = slices.CompactFunc(all, func(a, b located) bool { return a.Change == b.Change })

	changes := make([]span.Change, len(all))
	for i, l := range all {
		if i > 0 && l.Start < all[i-1].End {
			faults = append(faults, diag.Errorf(l.use.Source, "drop one of them", "two use records change %q", l.use.Text))
		}
		changes[i] = l.Change
	}
	if err := faults.Err(); err != nil {
		return "", err
	}
	return span.Apply(text, changes), nil
}

func offsetOf(use *model.Use, lineStarts []int) (int, bool) {
	if use.Line < 1 || use.Line >= len(lineStarts) {
		return 0, false
	}
	start, end := lineStarts[use.Line-1], lineStarts[use.Line]
	return start + use.Column - 1, use.Column >= 1 && use.Column <= end-start
}
