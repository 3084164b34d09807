package ci

import (
	"encoding/json"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/script"
)

// readCheckout notes where a step puts the project, or another repository.
func (j *job) readCheckout(s *step) {
	folder := path.Clean(text(s.node, "with", "path"))
	// An expression names the fork of a pull request far more often than another project.
	repository := text(s.node, "with", "repository")
	if repository == "" || strings.Contains(repository, "${{") || j.isOwnRepository(repository) {
		j.checkout = folder
	} else {
		j.foreign = append(j.foreign, folder)
	}
}

// isOwnRepository reports whether package.json gives OWNER/NAME as the project's repository.
func (j *job) isOwnRepository(name string) bool {
	manifest := j.Project.Open("package.json")
	if manifest == nil {
		return false
	}
	var fields struct{ Repository json.RawMessage }
	_ = json.Unmarshal([]byte(manifest.Text), &fields) // what cannot be read names no repository
	address, name := strings.ToLower(string(fields.Repository)), strings.ToLower(name)
	return strings.Contains(address, name+`"`) || strings.Contains(address, name+`.git"`)
}

// onRunner returns a working directory relative to the runner's workspace.
func onRunner(directory string) string {
	for _, workspace := range []string{"${{ github.workspace }}", "${{github.workspace}}"} {
		if rest, ok := strings.CutPrefix(directory, workspace); ok {
			directory = "." + rest
		}
	}
	return path.Clean(directory)
}

// below returns a path relative to a folder, or "" if it is not in that folder.
func below(folder, name string) string {
	switch {
	case name == folder:
		return "."
	case path.IsAbs(name) != path.IsAbs(folder), name == "..", strings.HasPrefix(name, "../"):
		return ""
	case folder == ".":
		return name
	}
	if rest, ok := strings.CutPrefix(name, folder+"/"); ok {
		return rest
	}
	return ""
}

// folderOf returns the project's folder for a working directory, or "" if that is not known.
func (j *job) folderOf(directory string) string {
	if directory = onRunner(directory); strings.ContainsAny(directory, "$~") {
		return ""
	}
	return below(j.checkout, directory)
}

// isForeign reports whether shell text runs Yarn in the checkout of another repository.
func (j *job) isForeign(directory string, result script.Result) bool {
	places := []string{onRunner(directory)}
	for _, c := range result.Commands {
		if c.Name == "yarn" && c.Folder != "" {
			places = append(places, path.Join(j.checkout, c.Folder))
		}
		if c.Name == "yarn" || c.Name == "cd" {
			for _, argument := range c.Arguments {
				places = append(places, path.Join(places[0], argument))
			}
		}
	}
	return slices.ContainsFunc(j.foreign, func(folder string) bool {
		if folder == "." { // it holds the project's checkout too
			return j.checkout == "." || below(j.checkout, places[0]) == ""
		}
		return slices.ContainsFunc(places, func(place string) bool { return below(folder, place) != "" })
	})
}
