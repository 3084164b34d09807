package adapt

import (
	"path"
	"path/filepath"

	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// tidyManifests removes what Yarn passes over in a package.json and Bun does not.
func (a *adapter) tidyManifests() {
	for _, w := range append([]*stream.Package{a.root}, a.Members...) {
		a.moveComments(w.Workspace.File, w.Workspace.Comments)
		for _, repeat := range w.Workspace.Repeats {
			a.out.Edits = append(a.out.Edits, &model.Edit{
				File: w.Workspace.File, Path: repeat.Path, Remove: true, KeepLast: true,
				Reason: "Yarn takes the last value of a repeated key, and Bun does not",
			})
		}
	}
	for _, p := range a.Packages.All {
		if p.Meta != nil && p.Dir() != "" && filepath.IsLocal(p.Dir()) {
			a.moveComments(path.Join(p.Dir(), "package.json"), p.Meta.Comments)
		}
	}
}

// moveComments takes each "//" key out of the lists in which Bun would read it as a package.
// Its text moves to a key of its own at the top level, such as "//dependencies".
func (a *adapter) moveComments(file string, comments []model.Comment) {
	for _, comment := range comments {
		isOldOverride := comment.Field == "overrides" && file == rootManifest && a.Target.IsOld()
		if !isOldOverride && (comment.Field == "resolutions" || comment.Field == "overrides") {
			continue
		}
		a.out.Edits = append(a.out.Edits, &model.Edit{
			File: file, Path: []string{comment.Field, comment.Key}, Remove: true, MoveTo: []string{"//" + comment.Field},
			Reason: `Bun takes a "//" comment for the name of a package`,
		})
	}
}
