package hoist

import (
	"cmp"

	"yarn2bun/internal/base/diag"
)

const nestedLink = "Bun installs %s through the link %q into this workspace, where it does not find %s. " +
	"Bring %s to one version, or install with `--linker isolated` unless you use Metro"

// reportNestedLinks warns where the keys are right and Bun's node_modules is not. What has
// a key below a second link to a workspace is installed through that link, in the workspace's
// own folder, and from there Node does not see the folders above the link.
func (t *tree) reportNestedLinks(warnings *diag.Warnings) {
	memberFolders := map[*node]*folder{}
	for _, f := range t.folders {
		if f.owner != nil && f.owner.rank == memberRank {
			memberFolders[f.owner.to] = f
		}
	}
	isWarnedOf := map[*node]bool{}
	for _, f := range t.sorted {
		link := f.nearestWorkspace()
		if link == nil || link.owner.rank == memberRank || isWarnedOf[link.owner.to] {
			continue
		}
		// For the search, the link's folder hangs where it really is on disk.
		workspace, parent := link.owner.to, link.parent
		link.parent = cmp.Or(memberFolders[workspace], t.top)
		if d := firstMisplaced(f); d != nil {
			isWarnedOf[workspace] = true
			warnings.Addf(diag.NestedLink, workspace.Source(), nestedLink, d.owner.RecordID(), link.key, d.to.Label(), t.nameOf(d))
		}
		link.parent = parent
	}
}

// nearestWorkspace returns f or the nearest folder above it that belongs to a workspace other than the root, or nil.
func (f *folder) nearestWorkspace() *folder {
	for ; f.owner != nil; f = f.parent {
		if f.owner.to.Workspace != nil {
			return f
		}
	}
	return nil
}

// firstMisplaced returns the first dependency of a package in f that does not find its own package, or nil.
func firstMisplaced(f *folder) *dep {
	for _, c := range f.sorted {
		if c.to.Workspace != nil {
			continue
		}
		regulars := c.to.regulars()
		for i, d := range regulars {
			if (place{f, c}).folder().find(d.name) != d.to {
				return &regulars[i]
			}
		}
	}
	return nil
}
