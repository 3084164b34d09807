package hoist

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// reportNestedLinks warns where the keys are right and Bun's node_modules is not. What has
// a key below a second link to a workspace is installed through that link, in the workspace's
// own folder, and from there Node does not see the folders above the link.
func (t *tree) reportNestedLinks(warnings *diag.Warnings) {
	homes := map[*node]*folder{}
	for _, f := range t.folders {
		if f.owner != nil && f.owner.rank == member {
			homes[f.owner.to] = f
		}
	}
	warned := map[*node]bool{}
	for _, f := range t.sorted {
		link := f
		for link.owner != nil && link.owner.to.kind != model.KindWorkspace {
			link = link.parent
		}
		if link.owner == nil || link.owner.rank == member {
			continue
		}
		workspace, above := link.owner.to, link.parent
		if link.parent = homes[workspace]; link.parent == nil {
			link.parent = t.top
		}
		for _, r := range f.sorted {
			for _, d := range r.to.regulars {
				if (place{f, r}).folder().find(d.name) != d.to && r.to.Workspace == nil && !warned[workspace] {
					warned[workspace] = true
					warnings.Addf(diag.NestedLink, workspace.Source(), "Bun installs %s through the link %q into this workspace, where it does not find %s. Install with `--linker isolated`, or bring %s to one version",
						r.to.ID, link.key, d.to.Label(), d.Name)
				}
			}
		}
		link.parent = above
	}
}
