package calls

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

// findOtherProjects lists the folders that have a yarn.lock of their own. Those that no script names share a todo.
func findOtherProjects(p *usage.Project, found *finding.Set) {
	var unnamed []string
	for _, file := range p.Files {
		folder := path.Dir(file)
		isProject := path.Base(file) == "yarn.lock" && p.OtherProjectAround(folder) == folder
		if !isProject || isTestData(p, folder) || p.Has(folder+"/bun.lock") {
			continue
		}
		if stops, isNamed := scriptsNaming(p, folder); isNamed {
			found.Add(otherProject(stops, folder, ""))
		} else {
			unnamed = append(unnamed, folder)
		}
	}
	switch len(unnamed) {
	case 0:
	case 1:
		found.Add(otherProject(model.StopsNothing, unnamed[0], ""))
	default:
		found.Add(otherProject(model.StopsNothing, unnamed[0], "; the same holds for "+diag.Some(unnamed[1:])))
	}
}

func otherProject(stops model.Stops, folder, more string) *model.Todo {
	return &model.Todo{
		Stops: stops, Source: model.Source{File: folder + "/yarn.lock"},
		What:   "this is a project of its own, which was not moved" + more,
		Advice: "run `yarn2bun --switch` in " + folder,
	}
}

// scriptsNaming reports whether a script has the folder among its words, and what would fail with it.
func scriptsNaming(p *usage.Project, folder string) (stops model.Stops, isNamed bool) {
	for _, w := range p.Workspaces {
		for _, s := range w.Scripts {
			words := strings.FieldsFunc(s.Value, func(r rune) bool { return strings.ContainsRune(" =;&'\"()", r) })
			if !slices.ContainsFunc(words, func(word string) bool { return path.Join(w.Path, word) == folder }) {
				continue
			}
			if isNamed = true; p.RunsAtInstall(w, s.Name) {
				return model.StopsInstall, true
			}
		}
	}
	return model.StopsScript, isNamed
}
