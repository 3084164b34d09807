package yarnlock

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// Start begins the stream s with the lockfile at path, or on stdin if path is
// "". The project is in root, or else beside the lockfile.
func Start(s *stream.Stream, path, root string) error {
	var text string
	var err error
	name := filepath.Base(path)
	if path == "" {
		name = "stdin"
		text, err = textfile.ReadLenient(os.Stdin, name, limit.Lockfile)
	} else if text, err = textfile.ReadFileLenient(path, path, limit.Lockfile); errors.Is(err, textfile.ErrAbsent) {
		err = diag.Errorf(model.Source{File: path}, "give the path of the project's yarn.lock; `yarn install` writes one", "%v", err)
	}
	if err != nil {
		return err
	}
	lock, err := Parse(text, name)
	if err != nil {
		return err
	}
	stream.Add(s, &model.Begin{
		Format:         model.Format,
		Dialect:        lock.Dialect,
		LockfileFormat: lock.Format,
		Root:           filepath.ToSlash(cmp.Or(root, filepath.Dir(path))),
		Lockfile:       filepath.ToSlash(path),
	})
	stream.Add(s, lock.Entries...)
	s.Warn("ylparse", lock.Warnings)
	return nil
}
