package adapt

import (
	"path"
	"path/filepath"

	"yarn2bun/pkg/model"
)

const (
	commentAsPackage = `Bun takes a "//" comment for the name of a package`
	repeatedKey      = "Yarn takes the last value of a repeated key, and Bun does not"
)

// tidyManifests removes what Yarn passes over in a package.json and Bun does not.
func tidyManifests(p *project) (f findings) {
	for _, member := range p.Graph.RootAndMembers() {
		w := member.Workspace
		f.edits = append(f.edits, moveComments(p, w.File, w.Comments)...)
		for _, repeat := range w.Repeats {
			f.edits = append(f.edits, &model.Edit{File: w.File, Path: repeat.Path, Remove: true, KeepLast: true, Reason: repeatedKey})
		}
	}
	for pkg := range p.described {
		if len(pkg.Meta.Comments) > 0 && filepath.IsLocal(pkg.Dir()) {
			f.edits = append(f.edits, moveComments(p, path.Join(pkg.Dir(), "package.json"), pkg.Meta.Comments)...)
		}
	}
	return f
}

// moveComments takes each "//" key out of the lists in which Bun would read it as a package.
// Its text moves to a key of its own at the top level, such as "//dependencies".
func moveComments(p *project, file string, comments []model.Comment) (edits []*model.Edit) {
	for _, comment := range comments {
		isHarmless := comment.Field == "resolutions"
		if comment.Field == "overrides" {
			isHarmless = file != rootManifest || !p.Target.IsOld()
		}
		if isHarmless {
			continue
		}
		edits = append(edits, &model.Edit{
			File:   file,
			Path:   []string{comment.Field, comment.Key},
			Remove: true,
			MoveTo: []string{"//" + comment.Field},
			Reason: commentAsPackage,
		})
	}
	return edits
}
