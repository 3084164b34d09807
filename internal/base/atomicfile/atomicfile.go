// Package atomicfile replaces files so that a crash leaves each of them whole.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// File is the new content of a path.
type File struct {
	Path string
	Data []byte
}

// Write replaces all the files or, if it fails, none. It writes through
// symbolic links, keeps permissions and owners, and makes missing folders.
func Write(files ...File) error {
	swaps := make([]swap, len(files))
	defer func() {
		// A later file may be in a folder that an earlier one has made.
		for _, s := range slices.Backward(swaps) {
			s.cleanUp()
		}
	}()
	for i, f := range files {
		if err := swaps[i].prepare(f, i < len(files)-1); err != nil {
			return failure(f, err)
		}
	}
	for i, s := range swaps {
		if err := os.Rename(s.next, s.path); err != nil {
			for _, done := range swaps[:i] {
				err = errors.Join(err, done.undo())
			}
			return failure(files[i], err)
		}
	}
	return nil
}

func failure(f File, err error) error {
	const remedy = "no file was changed; check the free space and the permissions"
	return diag.Errorf(model.Source{File: f.Path}, remedy, "cannot write: %s", diag.Reason(err))
}

// A swap is one file's new content and, for undoing, its old one, both on disk beside it.
type swap struct {
	path, next, previous string
	madeFolders          []string // the outermost first
}

func (s *swap) prepare(f File, undoable bool) (err error) {
	if s.path, err = filepath.EvalSymlinks(f.Path); err != nil {
		s.path = f.Path
	}
	info, err := os.Stat(s.path)
	switch {
	case err != nil:
		if err := s.makeFolder(filepath.Dir(s.path)); err != nil {
			return err
		}
	case !info.Mode().IsRegular():
		return errors.New("not a regular file")
	case undoable:
		old, err := os.ReadFile(s.path)
		if err != nil {
			return err
		}
		if s.previous, err = writeBeside(s.path, old, info); err != nil {
			return err
		}
	}
	s.next, err = writeBeside(s.path, f.Data, info)
	return err
}

// makeFolder makes dir and its parents, as far as they are missing.
func (s *swap) makeFolder(dir string) error {
	parent := filepath.Dir(dir)
	if _, err := os.Stat(dir); !errors.Is(err, os.ErrNotExist) || parent == dir {
		return err
	}
	if err := s.makeFolder(parent); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o777); errors.Is(err, os.ErrExist) {
		return nil // Another process was quicker.
	} else if err != nil {
		return err
	}
	s.madeFolders = append(s.madeFolders, dir)
	giveFoldersOwner(dir)
	return nil
}

func (s swap) undo() error {
	if s.previous == "" {
		return os.Remove(s.path)
	}
	return os.Rename(s.previous, s.path)
}

// cleanUp removes what is left over. A folder goes only if it is still empty.
func (s swap) cleanUp() {
	for _, path := range []string{s.next, s.previous} {
		if path != "" {
			_ = os.Remove(path)
		}
	}
	for _, dir := range slices.Backward(s.madeFolders) {
		_ = os.Remove(dir)
	}
}

// writeBeside writes a temporary file next to path, with the permissions of like unless that is nil.
func writeBeside(path string, data []byte, like os.FileInfo) (string, error) {
	name := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+rand.Text()[:8]+".tmp")
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	if like != nil {
		giveOwner(name, like)
		err = file.Chmod(like.Mode().Perm())
	} else {
		giveFoldersOwner(name)
	}
	if err == nil {
		_, err = file.Write(data)
	}
	if err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return name, err
}

// giveFoldersOwner hands what root has made to the owner of its folder, who could not change it otherwise.
func giveFoldersOwner(path string) {
	if os.Geteuid() != 0 {
		return
	}
	if folder, err := os.Stat(filepath.Dir(path)); err == nil {
		giveOwner(path, folder)
	}
}
