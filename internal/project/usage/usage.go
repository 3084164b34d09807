// Package usage finds how a project uses Yarn and its packages. It reads each file that git does not ignore once,
// and hands it to the finders that want it. It changes nothing: package rewrite does that, from the records.
package usage

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"yarn2bun/pkg/model"
)

// A Finder knows one kind of file. Its methods are called from several goroutines at once.
type Finder interface {
	// Wants reports whether Find should see the file at a path, which is relative to the root and has slashes.
	Wants(path string) bool
	// Find reports what it finds through the methods of the file.
	Find(*File)
}

// A Finisher is a Finder that also has findings about the project as a whole.
type Finisher interface {
	// Finish adds them, once all files have been scanned.
	Finish(*Project, *Findings)
}

// Findings are the records of a scan.
type Findings struct {
	Uses     []*model.Use
	Todos    []*model.Todo
	Needs    []*model.Need
	Mentions []*model.Mention
	Permits  []*model.Permit
	Options  []*model.Option
	Patches  []*model.Patch
}

// Add keeps a record if it is of one of these types, and reports whether it is.
func (f *Findings) Add(record model.Record) bool {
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
func (f *Findings) Records() []model.Record {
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

// Scan runs the finders on the project. The records are in the order of their files and lines, but the most urgent
// todos come first. Of the needs that differ only in file and line, the first is kept.
func Scan(p *Project, finders ...Finder) *Findings {
	byFile := make([]Findings, len(p.Files))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(p.Files); i = int(next.Add(1)) - 1 {
				byFile[i] = p.scanFile(p.Files[i], finders)
			}
		})
	}
	workers.Wait()

	all := &Findings{}
	seen := map[model.Need]bool{}
	for _, found := range byFile {
		all.Uses = append(all.Uses, found.Uses...)
		all.Todos = append(all.Todos, found.Todos...)
		all.Mentions = append(all.Mentions, found.Mentions...)
		for _, need := range found.Needs {
			if key := (model.Need{Kind: need.Kind, Name: need.Name, Folder: need.Folder, Dev: need.Dev}); !seen[key] {
				seen[key] = true
				all.Needs = append(all.Needs, need)
			}
		}
	}
	for _, finder := range finders {
		if finisher, ok := finder.(Finisher); ok {
			finisher.Finish(p, all)
		}
	}
	for _, folder := range p.unread {
		all.Add(&model.Todo{
			Stops: model.StopsNothing, Source: model.Source{File: folder},
			What: "this folder cannot be read", Advice: "make it readable and switch again, or name it in .gitignore",
		})
	}
	SortTodos(all.Todos)
	return all
}

// SortTodos puts first what would stop an install, and otherwise goes by file and line.
func SortTodos(todos []*model.Todo) {
	order := []model.Stops{model.StopsNothing, model.StopsCI, model.StopsScript, model.StopsInstall}
	slices.SortStableFunc(todos, func(a, b *model.Todo) int {
		byUrgency := cmp.Compare(slices.Index(order, b.Stops), slices.Index(order, a.Stops))
		return cmp.Or(byUrgency, cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
}

func (p *Project) scanFile(path string, finders []Finder) Findings {
	var file *File
	for _, finder := range finders {
		if !finder.Wants(path) {
			continue
		}
		if file == nil {
			if file = p.Open(path); file == nil {
				return Findings{}
			}
		}
		finder.Find(file)
	}
	if file == nil {
		return Findings{}
	}
	return file.Findings()
}
