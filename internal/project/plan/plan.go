// Package plan holds all that a run changes in a repository. A plan can be shown as a diff, read as the tree
// afterwards, applied all together or not at all, and inverted. Its paths are relative to Top, and have slashes.
package plan

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Plan is the files before and after a run.
type Plan struct {
	// Top is the folder on disk.
	Top string
	// Base is the folder that the paths in messages and diffs are relative to.
	Base string

	files map[string]*File
	// order has the paths as they were added, which is the order in which they are written.
	order []string
	// installed are removed with all that is in them, which the plan does not hold.
	installed map[string]bool
}

// File is one path. Before or After is nil if nothing is there.
type File struct {
	Path          string
	Before, After *Content
	Role          Role

	// These are set for a file that is edited as text. uses are the changes of before that come first.
	isText        bool
	before, after string
	uses          []span.Change
	lines         *lineMap
}

// Content is a regular file, a link with its target as Data, or a folder.
type Content struct {
	Data []byte
	// Mode is 0 for a new file, which gets the usual permissions.
	Mode fs.FileMode
}

// Role says why a file is in the plan.
type Role string

// The roles. Undo records hold these words.
const (
	Edited   Role = "edited"
	Lockfile Role = "lockfile"
	// OfYarn is a file that the clean-up removes.
	OfYarn Role = "yarn"
	// Generated is one of those that `yarn install` writes anew, so that a change to it is nobody's work.
	Generated Role = "generated"
)

// IsCleanup reports whether the file goes away with the clean-up, which is a step of its own.
func (r Role) IsCleanup() bool { return r == OfYarn || r == Generated }

// New returns a plan for the folder top that has these files.
func New(top string, files ...*File) *Plan {
	p := &Plan{Top: top, Base: ".", files: map[string]*File{}, installed: map[string]bool{}}
	for _, f := range files {
		p.add(f)
	}
	return p
}

func (p *Plan) add(f *File) {
	if p.files[f.Path] == nil {
		p.order = append(p.order, f.Path)
	}
	p.files[f.Path] = f
}

// Files returns those that change.
func (p *Plan) Files() (files []*File) {
	for _, name := range p.order {
		if f := p.files[name]; !f.Before.equals(f.After) {
			files = append(files, f)
		}
	}
	return files
}

// Only returns a plan with some of the files, and without what is Installed.
func (p *Plan) Only(keeps func(*File) bool) *Plan {
	return p.with(slices.DeleteFunc(p.Files(), func(f *File) bool { return !keeps(f) }))
}

// Invert returns the plan that takes this one back, apart from what is Installed.
func (p *Plan) Invert() *Plan {
	var files []*File
	for _, f := range p.Files() {
		files = append(files, &File{Path: f.Path, Before: f.After, After: f.Before, Role: f.Role})
	}
	return p.with(files)
}

func (p *Plan) with(files []*File) *Plan {
	other := New(p.Top, files...)
	other.Base = p.Base
	return other
}

// Name returns a path as the user is told it.
func (p *Plan) Name(name string) string { return Relative(p.Base, name) }

// Relative returns the path that leads from a folder to a path, which may be above the top.
func Relative(folder, name string) string {
	if repo.IsAbove(name) {
		return path.Join(repo.Relative(folder, "."), name)
	}
	return repo.Relative(folder, name)
}

// OnDisk returns the path of a file for the system.
func (p *Plan) OnDisk(name string) string { return filepath.Join(p.Top, filepath.FromSlash(name)) }

// Set gives a file its whole content.
func (p *Plan) Set(name string, data []byte, role Role) error {
	name, _ = p.resolve(name)
	f, err := p.open(name, limit.Lockfile)
	if err == nil {
		f.Role = role
		f.setData(data)
	}
	return err
}

// Remove takes away a file, a link, or a folder once all that is in it is gone.
func (p *Plan) Remove(name string, role Role) error {
	before, err := p.read(name, limit.Lockfile)
	if err == nil {
		p.add(&File{Path: name, Before: before, Role: role})
	}
	return err
}

// RemoveInstalled takes away a file or a whole folder that an install brings back. Apply leaves that to SetAside.
func (p *Plan) RemoveInstalled(name string) { p.installed[name] = true }

// Installed returns the paths that RemoveInstalled was given, in order.
func (p *Plan) Installed() []string { return slices.Sorted(maps.Keys(p.installed)) }

// open returns the plan's entry for a path, which starts as what is on disk.
func (p *Plan) open(name string, size int64) (*File, error) {
	if f := p.files[name]; f != nil {
		return f, nil
	}
	before, err := p.readThrough(name, size)
	if err != nil {
		return nil, err
	}
	f := &File{Path: name, Before: before, After: before, Role: Edited}
	if before == nil {
		p.addFolder(path.Dir(name))
	}
	p.add(f)
	return f, nil
}

// addFolder adds a folder that is missing, so that the inverted plan removes it.
func (p *Plan) addFolder(name string) {
	if _, err := os.Lstat(p.OnDisk(name)); err != nil && name != "." {
		p.addFolder(path.Dir(name))
		p.add(&File{Path: name, After: &Content{Mode: fs.ModeDir}, Role: Edited})
	}
}

func (f *File) setData(data []byte) {
	f.After = &Content{Data: data}
	if f.Before.IsRegular() {
		f.After.Mode = f.Before.Mode
	}
}

// resolve returns the path that links lead to. If that is not below Top, it returns name and false.
func (p *Plan) resolve(name string) (resolved string, isInside bool) {
	if repo.IsAbove(name) {
		return name, false
	}
	top, topErr := RealPath(p.Top)
	target, err := RealPath(p.OnDisk(name))
	if topErr != nil || name == "." {
		return name, true
	}
	if err != nil {
		folder, isInside := p.resolve(path.Dir(name))
		return path.Join(folder, path.Base(name)), isInside
	}
	if relative, err := filepath.Rel(top, target); err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative), true
	}
	return name, false
}

// RealPath returns the absolute path without links of something that exists.
func RealPath(onDisk string) (string, error) {
	absolute, err := filepath.Abs(onDisk)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

// read returns what is on disk at a path, or nil. It does not follow a link.
func (p *Plan) read(name string, size int64) (*Content, error) {
	return p.readAt(p.OnDisk(name), name, size)
}

// readThrough is read for a file that is written, and so follows a link that leads somewhere.
func (p *Plan) readThrough(name string, size int64) (*Content, error) {
	if target, err := filepath.EvalSymlinks(p.OnDisk(name)); err == nil {
		return p.readAt(target, name, size)
	}
	return p.read(name, size)
}

func (p *Plan) readAt(onDisk, name string, size int64) (*Content, error) {
	at := model.Source{File: p.Name(name)}
	if info, err := os.Lstat(onDisk); err == nil && info.IsDir() {
		return &Content{Mode: info.Mode()}, nil
	} else if err == nil && info.Size() > size {
		return nil, diag.Errorf(at, "check that this is the right file", "%v", &limit.TooLargeError{Max: size})
	}
	file, err := atomicfile.Read(onDisk)
	switch {
	case err != nil:
		return nil, diag.Errorf(at, "make the file readable", "%s", diag.Reason(err))
	case file.Remove:
		return nil, nil
	}
	return &Content{Data: file.Data, Mode: file.Mode}, nil
}

// IsRegular reports whether there is a file that is no link and no folder.
func (c *Content) IsRegular() bool { return c != nil && c.Mode.IsRegular() }

// IsFolder reports whether there is a folder.
func (c *Content) IsFolder() bool { return c != nil && c.Mode.IsDir() }

// equals passes over the permissions of a folder, and those that one side leaves open.
func (c *Content) equals(other *Content) bool {
	switch {
	case c == nil || other == nil:
		return c == other
	case c.Mode.Type() != other.Mode.Type():
		return false
	}
	return c.IsFolder() || (c.Mode == other.Mode || c.Mode == 0 || other.Mode == 0) && bytes.Equal(c.Data, other.Data)
}
