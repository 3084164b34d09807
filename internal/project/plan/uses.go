package plan

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

const scanAgain = "run `usescan` again, or correct the record (docs/records.md)"

// Use adds the changes of use records, whose paths are relative to Top. They go by position, so one call has
// them all, and comes before any other change. A use that does not fit is an error.
func (p *Plan) Use(uses []*model.Use) error {
	var faults diag.Errors
	byName := map[string][]*model.Use{}
	for _, use := range uses {
		name, named := path.Clean(use.File), *use
		named.File = p.Name(name)
		byName[name] = append(byName[name], &named)
	}
	byFile := map[string][]*model.Use{} // links give one file several names
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		file, isInside := p.resolve(name)
		if isInside {
			byFile[file] = append(byFile[file], byName[name]...)
			continue
		}
		const cause = "a use record names a file outside the repository"
		faults = append(faults, diag.Errorf(model.Source{File: p.Name(name)}, scanAgain, cause))
	}
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		if err := p.useIn(file, byFile[file]); err != nil {
			faults = append(faults, diag.List(err)...)
		}
	}
	return faults.Err()
}

func (p *Plan) useIn(name string, uses []*model.Use) error {
	f, err := p.openText(name)
	if err != nil {
		return err
	}
	if f.Before == nil {
		return diag.Errorf(model.Source{File: p.Name(name)}, scanAgain, "a use record names a file that does not exist")
	}
	if f.uses, err = locate(f.before, uses); err != nil {
		return err
	}
	f.setText(span.Apply(f.before, f.uses))
	return nil
}

// A located use has its offsets in the file, and only the part of it that differs.
type located struct {
	span.Change
	use *model.Use
}

// Rewrite returns the text of one file after its uses. Insertions at one place are made in the order of their records.
func Rewrite(text string, uses []*model.Use) (string, error) {
	changes, err := locate(text, uses)
	return span.Apply(text, changes), err
}

// locate returns the changes that the uses make, in the order of the text.
func locate(text string, uses []*model.Use) ([]span.Change, error) {
	starts := lineStarts(text)
	var all []located
	var faults diag.Errors
	for _, use := range uses {
		start, ok := offsetOf(use, starts)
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
		return nil, err
	}
	return changes, nil
}

func offsetOf(use *model.Use, lineStarts []int) (int, bool) {
	if use.Line < 1 || use.Line >= len(lineStarts) {
		return 0, false
	}
	start, end := lineStarts[use.Line-1], lineStarts[use.Line]
	return start + use.Column - 1, use.Column >= 1 && use.Column <= end-start
}
