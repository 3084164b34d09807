package plan

import (
	"context"
	"io/fs"
	"os"
	"path"
	"slices"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/limit"
)

// Apply makes all the changes or, if it fails or ctx is cancelled, none. A folder goes only if it is empty by then.
// The caller holds the lock of the project, since Apply removes the temporary files of a killed run.
func (p *Plan) Apply(ctx context.Context) error {
	var files []atomicfile.File
	var folders []*File
	isSwept := map[string]bool{}
	for _, f := range p.Files() {
		if folder := path.Dir(f.Path); !isSwept[folder] {
			isSwept[folder] = true
			atomicfile.Sweep(p.OnDisk(folder))
		}
		file := atomicfile.File{Path: p.OnDisk(f.Path), Name: p.Name(f.Path), Remove: f.After == nil}
		switch {
		case f.After.IsFolder() || f.After == nil && f.Before.IsFolder():
			folders = append(folders, f)
			continue
		case f.After != nil:
			file.Data, file.Mode = f.After.Data, f.After.Mode
		}
		files = append(files, file)
	}
	if err := atomicfile.Write(ctx, files...); err != nil {
		return err
	}
	slices.SortFunc(folders, func(a, b *File) int { return len(b.Path) - len(a.Path) }) // the inner ones first
	for _, f := range folders {
		p.applyToFolder(f)
	}
	return nil
}

// applyToFolder passes over a failure, since an empty folder more or less does no harm.
func (p *Plan) applyToFolder(f *File) {
	folder := p.OnDisk(f.Path)
	if f.After == nil {
		_ = os.Remove(folder)
	} else if os.MkdirAll(folder, 0o777) == nil && f.After.Mode != fs.ModeDir {
		_ = os.Chmod(folder, f.After.Mode)
	}
}

// FromNow returns a plan that leads from what is on disk now to the same result. changed are the paths that
// are neither as before nor as afterwards, so that applying it would lose somebody's work.
func (p *Plan) FromNow() (rest *Plan, changed []string) {
	var files []*File
	for _, f := range p.Files() {
		read := p.readThrough
		if f.Role.IsCleanup() || f.After != nil && !f.After.IsRegular() {
			read = p.read
		}
		now, err := read(f.Path, limit.Lockfile)
		if err != nil {
			now = &Content{Mode: fs.ModeIrregular}
		}
		if !now.equals(f.Before) && !now.equals(f.After) && f.Role != Generated {
			changed = append(changed, f.Path)
		}
		files = append(files, &File{Path: f.Path, Before: now, After: f.After, Role: f.Role})
	}
	return p.with(files), changed
}
