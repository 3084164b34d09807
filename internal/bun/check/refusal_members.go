package check

import (
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/pkg/model"
)

const rootManifest = "package.json"

// checkMembers compares the members of bun.lock with those that Bun finds. Their versions and commands may differ.
func (f *frozenInstall) checkMembers() {
	before := len(f.refusals)
	for _, member := range f.Workspaces[1:] {
		switch locked := f.lockedWorkspace(member); {
		case member.Name == "":
			f.refusef(Workspaces, Difference{Package: member.ID}, "%s has no name", member.File)
		case locked == nil:
			f.refusef(Workspaces, Difference{Package: member.Name}, "bun.lock lacks the workspace %s", member.Path)
		case locked.Name != member.Name:
			f.refusef(Workspaces, about(locked, model.Pair{}),
				"the workspace %s is called %s, and %s in bun.lock", member.Path, member.Name, locked.Name)
		}
	}
	for _, locked := range f.lock.Workspaces[1:] {
		isMember := slices.ContainsFunc(f.Workspaces, func(w *model.Workspace) bool { return w.Path == locked.Path })
		// Bun 1.4 and later install a checkout from which some members have been pruned.
		isPruned := !f.target.IsOld() && !f.hasFile(filepath.Join(locked.Path, "package.json"))
		if !isMember && !isPruned {
			f.refusef(Workspaces, about(locked, model.Pair{}), "%s is not one of the project's workspaces", locked.Path)
		}
	}
	// So far we have taken Yarn's members for Bun's. They are the same unless the globs need an edit.
	globsNeedEdit := f.needsEdit(rootManifest, "workspaces") || f.needsEdit(rootManifest, "workspaces", "packages")
	if globsNeedEdit && f.Settings.WorkspacesForm != "" && len(f.refusals) == before {
		f.refusef(Workspaces, Difference{}, `with the "workspaces" of package.json, Bun finds other members than bun.lock has`)
	}
}

// lockedWorkspace returns what bun.lock says about one of the project's workspaces, or nil.
func (f *frozenInstall) lockedWorkspace(w *model.Workspace) *bunlock.Package {
	if w.ID == model.RootID {
		return f.lock.Workspaces[0]
	}
	for _, locked := range f.lock.Workspaces[1:] {
		if locked.Path == w.Path {
			return locked
		}
	}
	return nil
}

// hasFile reports whether a path, relative to the project, is that of a file.
func (f *frozenInstall) hasFile(path string) bool {
	if !filepath.IsAbs(path) {
		path = filepath.Join(f.Dir, path)
	}
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
