package residue

import (
	"cmp"
	"path"
	"slices"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// Harmless returns records of the project at a root without the uses that would leave a file unreadable in its format,
// and with an item in their place. It is for records that people may have edited, whose meaning is not known.
func Harmless(r *repo.Repository, root string, records []model.Record) []model.Record {
	uses := map[string][]*model.Use{}
	for _, record := range records {
		if use, ok := record.(*model.Use); ok {
			uses[use.File] = append(uses[use.File], use)
		}
	}
	breaks := map[string]bool{}
	for file := range uses {
		format := map[string]doc.Format{".json": doc.JSON, ".yml": doc.YAML, ".yaml": doc.YAML, ".toml": doc.TOML}[path.Ext(file)]
		before, _ := r.Read(path.Join(root, file)) // the plan reports a use that does not fit its file
		if after, err := plan.Rewrite(before, uses[file]); format != nil && err == nil {
			breaks[file] = format.Parse(before) != nil && format.Parse(after) == nil
		}
	}
	records = slices.Clone(records)
	for i, record := range records {
		if use, ok := record.(*model.Use); ok && breaks[use.File] {
			records[i] = finding.UnsafeEdit.With("this relies on Yarn").At(use.Source)
		}
	}
	return records
}

// Preview adds to the records of the project at a root what Review would find once its uses are made. Their paths stay
// relative to that root, and their lines are those of the files as they are now.
func Preview(r *repo.Repository, root string, found *finding.Set) error {
	found.Rebase(func(name string) string { return path.Join(root, name) })
	defer found.Rebase(func(name string) string { return repo.Relative(root, name) })
	p := plan.New(r.Top)
	if err := p.Use(found.Uses); err != nil {
		return err
	}
	// A line that a use removes has no place afterwards, so the items that are known keep theirs.
	known := map[*model.Todo]model.Source{}
	for _, todo := range found.Todos {
		known[todo], todo.Source = todo.Source, p.After(todo.Source)
	}
	result := Review(r, p, found.Todos, nil)
	found.Todos, found.Mentions = result.Todos, result.Mentions
	for _, todo := range found.Todos {
		todo.Source = cmp.Or(known[todo], p.Before(todo.Source))
	}
	for _, mention := range found.Mentions {
		mention.Source = p.Before(mention.Source)
	}
	return nil
}
