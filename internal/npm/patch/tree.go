// Package patch reads the patches that projects keep for their dependencies, applies them as the tool that they were
// made for does, and writes them so that they fit exactly.
package patch

import "path"

// Tree is the part of a package that a patch concerns. Paths are relative to the package, with slashes.
type Tree struct {
	// Files has those of the wanted files that exist.
	Files map[string]File
	// Folders has each folder with a file somewhere below it. The package's own folder is ".".
	Folders map[string]bool
}

// File is one file of a package.
type File struct {
	Content      string
	IsExecutable bool
}

// NewTree returns an empty Tree.
func NewTree() *Tree { return &Tree{Files: map[string]File{}, Folders: map[string]bool{}} }

// AddFolderOf notes the folders that lead to a file.
func (t *Tree) AddFolderOf(file string) {
	for dir := path.Dir(file); !t.Folders[dir]; dir = path.Dir(dir) {
		t.Folders[dir] = true
	}
}
