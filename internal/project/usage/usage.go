// Package usage finds how a project uses Yarn and its packages. It reads each file that git does not ignore once,
// and hands it to the finders that want it. It changes nothing: package rewrite does that, from the records.
package usage

import (
	"runtime"
	"sync"
	"sync/atomic"

	"yarn2bun/internal/project/finding"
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
	Finish(*Project, *finding.Set)
}

// Scan runs the finders on the project. The records are in the order of their files and lines, but the most urgent
// todos come first. Of the needs that differ only in file and line, the first is kept.
func Scan(p *Project, finders ...Finder) *finding.Set {
	byFile := make([]finding.Set, len(p.Files))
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

	all := &finding.Set{}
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
	finding.SortTodos(all.Todos)
	return all
}

func (p *Project) scanFile(path string, finders []Finder) finding.Set {
	var file *File
	for _, finder := range finders {
		if !finder.Wants(path) {
			continue
		}
		if file == nil {
			if file = p.Open(path); file == nil {
				return finding.Set{}
			}
		}
		finder.Find(file)
	}
	if file == nil {
		return finding.Set{}
	}
	return file.Findings()
}
