// Package scratch makes temporary folders that outlive a killed process only until the next one is made.
package scratch

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/atomicfile"
)

// runningFile is in a folder until it is kept or removed, and is locked as long as its process lives.
const runningFile = "running"

// Folder is a temporary folder that only its owner can enter.
type Folder struct {
	Path   string
	unlock func()
}

// New makes a folder as os.MkdirTemp does, and removes those with the same prefix that a killed process has left.
func New(parent, prefix string) (*Folder, error) {
	path, err := os.MkdirTemp(parent, prefix)
	if err != nil {
		return nil, err
	}
	removeAbandoned(filepath.Dir(path), prefix)
	// The file gets its name only once it is locked. Without it, the folder merely stays after a kill.
	running := filepath.Join(path, runningFile)
	_ = os.WriteFile(running+".new", nil, 0o600)
	f := &Folder{Path: path, unlock: atomicfile.Lock(running+".new", func() {})}
	_ = os.Rename(running+".new", running)
	return f, nil
}

func removeAbandoned(parent, prefix string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		path := filepath.Join(parent, entry.Name())
		if strings.HasPrefix(entry.Name(), prefix) && entry.IsDir() && atomicfile.IsFree(filepath.Join(path, runningFile)) {
			_ = removeAll(path)
		}
	}
}

// Keep leaves the folder to the user.
func (f *Folder) Keep() {
	_ = os.Remove(filepath.Join(f.Path, runningFile))
	f.unlock()
}

// Remove removes the folder with all that is in it.
func (f *Folder) Remove() error {
	f.unlock()
	return removeAll(f.Path)
}

// removeAll also removes folders that have been made read-only.
func removeAll(folder string) error {
	if os.RemoveAll(folder) == nil {
		return nil
	}
	_ = filepath.WalkDir(folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(name, 0o700)
		}
		return nil
	})
	return os.RemoveAll(folder)
}
