// Package atomicfile replaces and removes files so that a crash leaves each of them whole.
package atomicfile

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// File is the new content of a path.
type File struct {
	Path string
	// Name is the path in messages, if that is not Path.
	Name string
	Data []byte
	// Mode is 0 for the permissions that the file has, or that a new file gets. With fs.ModeSymlink, Data is a link's target.
	Mode fs.FileMode
	// Remove means that the file goes away. If it is a link, only the link does.
	Remove bool
}

// Write changes all the files or, if it fails or ctx is cancelled, none. It writes through
// symbolic links, keeps permissions and owners, and makes missing folders.
func Write(ctx context.Context, files ...File) error {
	swaps := make([]swap, len(files))
	defer func() {
		// A later file may be in a folder that an earlier one has made.
		for _, s := range slices.Backward(swaps) {
			s.cleanUp()
		}
	}()
	for i, f := range files {
		if err := swaps[i].prepare(f); err != nil {
			return failure(f, err)
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	for i, s := range swaps {
		if err := s.commit(); err != nil {
			for _, done := range slices.Backward(swaps[:i]) {
				err = errors.Join(err, done.undo())
			}
			return failure(files[i], err)
		}
		swaps[i].next = ""
	}
	return nil
}

func failure(f File, err error) error {
	const remedy = "no file was changed; check the free space and the permissions"
	return diag.Errorf(model.Source{File: cmp.Or(f.Name, f.Path)}, remedy, "cannot write: %s", diag.Reason(err))
}

// Read returns the file or the link at path, which it does not follow. If there is none, the result has Remove set.
func Read(path string) (File, error) {
	f := File{Path: path}
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return f, err
	case err != nil:
		f.Remove = true
		return f, nil //nolint:nilerr // nothing is there, or what is above it is no folder
	case info.Mode()&fs.ModeSymlink != 0:
		target, err := os.Readlink(path)
		f.Data, f.Mode = []byte(target), fs.ModeSymlink
		return f, err
	case !info.Mode().IsRegular():
		return f, errors.New("not a regular file")
	}
	f.Mode = info.Mode()
	f.Data, err = os.ReadFile(path)
	return f, err
}

// A swap is one file's new content on disk beside it, and its old content in memory.
type swap struct {
	previous File
	// next is "" if the file is removed.
	next        string
	madeFolders []string // the outermost first
}

func (s *swap) prepare(f File) (err error) {
	if target, err := filepath.EvalSymlinks(f.Path); err == nil && !f.Remove && f.Mode&fs.ModeSymlink == 0 {
		f.Path = target
	}
	if s.previous, err = Read(f.Path); err != nil || f.Remove {
		return err
	}
	if err := s.makeFolder(filepath.Dir(f.Path)); err != nil {
		return err
	}
	s.next, err = writeBeside(f)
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

func (s swap) commit() error {
	switch {
	case s.next != "":
		return os.Rename(s.next, s.previous.Path)
	case s.previous.Remove:
		return nil
	}
	return os.Remove(s.previous.Path)
}

func (s swap) undo() error {
	var back swap
	defer func() { back.cleanUp() }()
	if err := back.prepare(s.previous); err != nil {
		return err
	}
	return back.commit()
}

// cleanUp removes what is left over. A folder goes only if it is still empty.
func (s swap) cleanUp() {
	if s.next != "" {
		_ = os.Remove(s.next)
	}
	for _, dir := range slices.Backward(s.madeFolders) {
		_ = os.Remove(dir)
	}
}

// writeBeside writes a temporary file next to that of f, with the owner of that one.
func writeBeside(f File) (string, error) {
	name := TemporaryName(f.Path)
	if f.Mode&fs.ModeSymlink != 0 {
		return name, os.Symlink(string(f.Data), name)
	}
	old, err := os.Stat(f.Path)
	if err == nil {
		f.Mode = cmp.Or(f.Mode, old.Mode())
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, cmp.Or(f.Mode.Perm(), 0o666))
	if err != nil {
		return "", err
	}
	if old != nil {
		giveOwner(name, old)
	} else {
		giveFoldersOwner(name)
	}
	_, err = file.Write(f.Data)
	if err == nil && f.Mode != 0 {
		err = file.Chmod(f.Mode)
	}
	if err == nil {
		err = file.Sync()
	}
	return name, cmp.Or(err, file.Close())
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
