package pipeline

import (
	"cmp"
	"path/filepath"

	"yarn2bun/internal/yarn/yarnlock"
	"yarn2bun/pkg/model"
)

// Parse is ylparse. It begins the stream with the lockfile at path, or on stdin if path is "".
// The project is in root, or else beside the lockfile.
func (r *Run) Parse(path, root string) error {
	lock, err := yarnlock.Read(path)
	if err != nil {
		return err
	}
	begin := &model.Begin{
		Format:         model.Format,
		Dialect:        lock.Dialect,
		LockfileFormat: lock.Format,
		Root:           filepath.ToSlash(cmp.Or(root, filepath.Dir(path))),
		Lockfile:       filepath.ToSlash(path),
	}
	r.s.Begin = begin
	r.readdress(lock.Entries)
	r.s.Start(begin, lock.Entries)
	r.s.Warn("ylparse", lock.Warnings)
	return nil
}
