package finding

import (
	"cmp"
	"slices"

	"yarn2bun/pkg/model"
)

// Set has the records of a scan.
type Set struct {
	Uses     []*model.Use
	Todos    []*model.Todo
	Needs    []*model.Need
	Mentions []*model.Mention
	Permits  []*model.Permit
	Options  []*model.Option
	Patches  []*model.Patch
}

// Add keeps a record if it is of one of these types, and reports whether it is.
func (f *Set) Add(record model.Record) bool {
	switch r := record.(type) {
	case *model.Use:
		f.Uses = append(f.Uses, r)
	case *model.Todo:
		f.Todos = append(f.Todos, r)
	case *model.Need:
		f.Needs = append(f.Needs, r)
	case *model.Mention:
		f.Mentions = append(f.Mentions, r)
	case *model.Permit:
		f.Permits = append(f.Permits, r)
	case *model.Option:
		f.Options = append(f.Options, r)
	case *model.Patch:
		f.Patches = append(f.Patches, r)
	default:
		return false
	}
	return true
}

// Records returns all the findings, in the order in which usescan prints them.
func (f *Set) Records() []model.Record {
	return slices.Concat(
		asRecords(f.Uses), asRecords(f.Needs), asRecords(f.Permits), asRecords(f.Options), asRecords(f.Patches),
		asRecords(f.Todos), asRecords(f.Mentions),
	)
}

func asRecords[R model.Record](list []R) []model.Record {
	records := make([]model.Record, len(list))
	for i, record := range list {
		records[i] = record
	}
	return records
}

// SortTodos puts first what would stop an install, and otherwise goes by file and line.
func SortTodos(todos []*model.Todo) {
	order := []model.Stops{model.StopsNothing, model.StopsCI, model.StopsScript, model.StopsInstall}
	slices.SortStableFunc(todos, func(a, b *model.Todo) int {
		byUrgency := cmp.Compare(slices.Index(order, b.Stops), slices.Index(order, a.Stops))
		return cmp.Or(byUrgency, cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
}

// SourceOf returns the place of a record of usescan, which may be changed through it.
func SourceOf(record model.Record) *model.Source {
	switch r := record.(type) {
	case *model.Use:
		return &r.Source
	case *model.Todo:
		return &r.Source
	case *model.Need:
		return &r.Source
	case *model.Mention:
		return &r.Source
	case *model.Permit:
		return &r.Source
	case *model.Option:
		return &r.Source
	case *model.Patch:
		return &r.Source
	}
	return &model.Source{}
}

// Rebase spells the paths of all records anew, as for another folder.
func (f *Set) Rebase(spell func(path string) string) {
	for _, record := range f.Records() {
		if at := SourceOf(record); at.File != "" {
			at.File = spell(at.File)
		}
	}
	for _, need := range f.Needs {
		need.Folder = spell(need.Folder)
	}
	for _, patch := range f.Patches {
		patch.Folder = spell(patch.Folder)
	}
}
