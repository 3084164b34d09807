package adapt

import (
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// moveComments takes each "//" key out of the lists in which Bun would read it as a package.
// Its text moves to a key of its own at the top level, such as "//dependencies".
func (a *adapter) moveComments() {
	for _, w := range append([]*stream.Package{a.root}, a.Members...) {
		for _, comment := range w.Workspace.Comments {
			isOldOverride := comment.Field == "overrides" && w == a.root && a.Target.IsOld()
			if !isOldOverride && (comment.Field == "resolutions" || comment.Field == "overrides") {
				continue
			}
			a.out.Edits = append(a.out.Edits, &model.Edit{
				File: w.Workspace.File, Path: []string{comment.Field, comment.Key}, Remove: true, MoveTo: []string{"//" + comment.Field},
				Reason: `Bun takes a "//" comment for the name of a package`,
			})
		}
	}
}
