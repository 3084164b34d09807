package undo

import (
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/interrupt"
	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/pkg/model"
)

// Request has the flags of `yarn2bun --undo`.
type Request struct {
	Dir           string
	Force, DryRun bool
	// OnWait is called if another run is at work in the repository.
	OnWait func()
}

// Result says what Undo did, or would do. Its paths are relative to the folder of the request.
type Result struct {
	// Restored files have their old content, and Removed ones were made by the move.
	Restored, Removed []string
	// Changed are the files that have changed since the move. Without Force, they keep it from being taken back.
	Changed []string
	// Roots are the projects.
	Roots  []string
	Diff   string
	IsDone bool
}

// Undo takes back the last move that concerns a folder.
func Undo(request Request) (*Result, error) {
	found, unlock, err := find(request.Dir, request.OnWait)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if found == nil {
		const remedy = "--undo takes back a `yarn2bun --switch` that this user ran in this folder; otherwise use git"
		return nil, diag.Errorf(model.Source{}, remedy, "there is nothing to undo")
	}
	moved := found.planOf(found.move)
	moved.Base = found.folder
	result := found.describe(moved)
	if request.DryRun || len(result.Changed) > 0 && !request.Force {
		return result, nil
	}
	_, stop := interrupt.Watch() // it is over in a moment, and so goes on to its end
	defer stop()
	result.IsDone = true
	return result, found.undo(moved)
}

// Recover tidies up after an --install that was killed in a folder. If it had not finished, it takes it back,
// unless a file has changed since. It reports whether it has.
func Recover(dir string, onWait func()) (isTakenBack bool, err error) {
	found, unlock, err := find(dir, onWait)
	if err != nil {
		return false, nil //nolint:nilerr // a move needs no earlier record
	}
	defer unlock()
	if found == nil || found.move.Installation == nil {
		return false, nil
	}
	moved, installation := found.planOf(found.move), found.move.Installation
	if _, changed := moved.Invert().FromNow(); !installation.IsFinished && len(changed) == 0 {
		_, stop := interrupt.Watch()
		defer stop()
		return true, found.undo(moved)
	}
	return false, moved.FindAside(convert[string](installation.Aside)).Delete()
}

// A finding is a move in its record.
type finding struct {
	*Record
	move *Move
	// folder is the one that the user named, relative to the top.
	folder string
}

// find looks for a record of dir and of each folder above it, so it needs no git. It takes the lock of the
// repository, which the caller must give up unless there is an error.
func find(dir string, onWait func()) (found *finding, unlock func(), err error) {
	start, err := plan.RealPath(dir)
	if info, statErr := os.Stat(dir); err != nil || statErr != nil || !info.IsDir() {
		return nil, nil, diag.Errorf(model.Source{File: dir}, "name the project's folder", "not a folder")
	}
	if _, err := folder(); err != nil {
		return nil, func() {}, nil //nolint:nilerr // so no move was recorded
	}
	for top := start; ; top = filepath.Dir(top) {
		if r, err := open(top); err != nil {
			return nil, nil, err
		} else if len(r.Moves) > 0 {
			unlock := atomicfile.Lock(top, onWait)
			if r, err = open(top); err != nil { // as it is after the wait
				unlock()
				return nil, nil, err
			}
			relative, _ := filepath.Rel(top, start) // start is in top
			if m := r.lastIn(filepath.ToSlash(relative)); m != nil {
				return &finding{r, m, filepath.ToSlash(relative)}, unlock, nil
			}
			unlock()
		}
		if top == filepath.Dir(top) {
			return nil, func() {}, nil
		}
	}
}

// lastIn returns the last move of the project that a folder belongs to, or else the last one below the folder.
func (r *Record) lastIn(folder string) *Move {
	last := func(isWanted func(root name) bool) *Move {
		for _, m := range slices.Backward(r.Moves) {
			if slices.ContainsFunc(m.Roots, isWanted) && r.stands(m) {
				return m
			}
		}
		return nil
	}
	for at := folder; ; at = path.Dir(at) {
		if m := last(func(root name) bool { return string(root) == at }); m != nil {
			return m
		}
		if _, err := os.Lstat(filepath.Join(r.top, at, "yarn.lock")); err == nil || at == "." {
			return last(func(root name) bool { return repo.IsWithin(string(root), folder) })
		}
	}
}

// inverse leaves a file that an install has written since.
func inverse(moved *plan.Plan) (back *plan.Plan, changed []string) {
	back, changed = moved.Invert().FromNow()
	return back.Only(func(f *plan.File) bool { return f.Role != plan.Generated || f.Before == nil }), changed
}

func (f *finding) describe(moved *plan.Plan) *Result {
	back, changed := inverse(moved)
	// A file that has changed since may have got a login, which no diff should show.
	result := &Result{Diff: back.Only(func(f *plan.File) bool { return !slices.Contains(changed, f.Path) }).Diff()}
	for _, file := range back.Files() {
		switch {
		case file.After.IsFolder() || file.Before.IsFolder():
		case file.After == nil:
			result.Removed = append(result.Removed, back.Name(file.Path))
		default:
			result.Restored = append(result.Restored, back.Name(file.Path))
		}
	}
	for _, modules := range f.move.Installation.modules(f.top) {
		result.Removed = append(result.Removed, back.Name(modules))
	}
	for _, file := range changed {
		result.Changed = append(result.Changed, back.Name(file))
	}
	for _, root := range f.move.Roots {
		result.Roots = append(result.Roots, back.Name(string(root)))
	}
	return result
}

func (f *finding) undo(moved *plan.Plan) error {
	if err := f.takeBack(moved, f.move.Installation); err != nil {
		return err
	}
	f.Moves = slices.DeleteFunc(f.Moves, func(m *Move) bool { return m == f.move })
	_ = f.save() // a move that no longer stands is passed over
	return nil
}

// modules returns what Bun has installed. While Yarn's packages are not all set aside, that is only what replaces them.
func (i *Installation) modules(top string) []string {
	if i == nil {
		return nil
	}
	modules := cleanup.Modules(top, convert[string](i.Workspaces), convert[string](i.Kept))
	if i.IsFinished {
		return modules
	}
	wasYarns := map[string]bool{}
	for _, aside := range i.Aside {
		wasYarns[string(aside)] = true
	}
	return slices.DeleteFunc(modules, func(module string) bool { return wasYarns[module] })
}

// takeBack inverts a plan whatever has become of its files, and removes what Bun has installed.
func (r *Record) takeBack(moved *plan.Plan, installation *Installation) error {
	modules := installation.modules(r.top)
	if installation != nil && !installation.IsFinished {
		// This comes first, since Apply takes what is set aside for the remains of a killed run.
		if err := moved.FindAside(convert[string](installation.Aside)).PutBack(); err != nil {
			return err
		}
	}
	back, _ := inverse(moved)
	if err := back.Apply(context.Background()); err != nil {
		return err
	}
	for _, module := range modules {
		if err := os.RemoveAll(moved.OnDisk(module)); err != nil {
			return diag.Errorf(model.Source{File: moved.Name(module)}, "the files are back; remove it yourself", "%s", diag.Reason(err))
		}
	}
	return nil
}
