package pipeline

import (
	"cmp"
	"path/filepath"

	"yarn2bun/internal/base/heap"
	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/internal/yarn/yarnlock"
	"yarn2bun/pkg/model"
)

// Parse is ylparse. It begins the stream with the lockfile at path, or on stdin if path is "".
// The project is in root, or else beside the lockfile.
func (r *Run) Parse(path, root string) error {
	r.input.path, r.input.root = path, cmp.Or(root, filepath.Dir(path))
	return r.runStages(ylparse, ylparse)
}

func (r *Run) parseLockfile() error {
	text, err := yarnlock.Open(r.input.path)
	if err != nil {
		return err
	}
	// Where nobody takes the records, the scan follows in this process, and needs only the header.
	if r.s.OnAdd == nil {
		const bytesToBind = 4 // for each of the lockfile
		heap.Expect(bytesToBind * text.Size())
		r.earlyScan = parallel.Start(func() (*workspace.Project, error) { return workspace.Scan(r.input.root, text.Dialect, text.Format) })
	}
	lock, err := text.Parse()
	if err != nil {
		return err
	}
	if lock.Format != text.Format {
		r.earlyScan = nil
	}
	begin := &model.Begin{
		Format:         model.Format,
		Dialect:        lock.Dialect,
		LockfileFormat: lock.Format,
		Root:           filepath.ToSlash(r.input.root),
		Lockfile:       filepath.ToSlash(r.input.path),
	}
	r.s.Begin = begin
	r.readdress(lock.Entries)
	r.s.Start(begin, lock.Entries)
	r.s.Warn("ylparse", lock.Warnings)
	return nil
}
