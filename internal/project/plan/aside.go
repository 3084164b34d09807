package plan

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// Aside is what SetAside has moved out of the way.
type Aside struct {
	// moves has the old and the new path of each.
	moves [][2]string
	// folders has the temporary folder in each folder from which something was moved.
	folders map[string]string
}

// SetAside renames all of the paths or none. Each goes into a hidden folder beside it, which git ignores.
func (p *Plan) SetAside(names []string) (*Aside, error) {
	a := &Aside{folders: map[string]string{}}
	for _, name := range names {
		if err := a.move(p.OnDisk(name)); err != nil {
			const remedy = "no file was changed; remove it yourself, then run the command again"
			cause := errors.Join(err, a.PutBack())
			return nil, diag.Errorf(model.Source{File: p.Name(name)}, remedy, "cannot move it aside: %s", diag.Reason(cause))
		}
	}
	return a, nil
}

func (a *Aside) move(old string) error {
	if _, err := os.Lstat(old); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	parent := filepath.Dir(old)
	if a.folders[parent] == "" {
		a.folders[parent] = atomicfile.TemporaryName(old)
		// Tools that search for workspaces or sources do not look into a folder of this name.
		if err := os.MkdirAll(filepath.Join(a.folders[parent], "node_modules"), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(a.folders[parent], ".gitignore"), []byte("*\n"), 0o666); err != nil {
			return err
		}
	}
	hidden := filepath.Join(a.folders[parent], "node_modules", filepath.Base(old))
	if err := os.Rename(old, hidden); err != nil {
		return errors.Unwrap(err) // without the two paths
	}
	a.moves = append(a.moves, [2]string{old, hidden})
	return nil
}

// FindAside returns what SetAside has moved of these paths, in this process or in one that was killed.
func (p *Plan) FindAside(names []string) *Aside {
	a := &Aside{folders: map[string]string{}}
	isRead := map[string]bool{}
	for _, name := range names {
		old := p.OnDisk(name)
		parent := filepath.Dir(old)
		if !isRead[parent] {
			isRead[parent] = true
			entries, _ := os.ReadDir(parent) // if it is gone, so is what was in it
			for _, entry := range entries {
				if entry.IsDir() && atomicfile.IsTemporary(entry.Name()) {
					a.folders[parent] = filepath.Join(parent, entry.Name())
				}
			}
		}
		hidden := filepath.Join(a.folders[parent], "node_modules", filepath.Base(old))
		if _, err := os.Lstat(hidden); err == nil && a.folders[parent] != "" {
			a.moves = append(a.moves, [2]string{old, hidden})
		}
	}
	return a
}

// PutBack returns everything to its place, and removes whatever has come there since.
func (a *Aside) PutBack() (err error) {
	for _, move := range slices.Backward(a.moves) {
		err = errors.Join(err, os.RemoveAll(move[0]), os.Rename(move[1], move[0]))
	}
	if err != nil {
		return err
	}
	return a.Delete()
}

// Delete removes for good what is set aside.
func (a *Aside) Delete() (err error) {
	for _, folder := range a.folders {
		err = errors.Join(err, os.RemoveAll(folder))
	}
	return err
}
