package github

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
)

// readCheckout notes where a step puts this repository, or another.
func (j *job) readCheckout(s *step) {
	folder := path.Clean(s.node.Get("with", "path").Text())
	// An expression names the fork of a pull request far more often than another project.
	name := s.node.Get("with", "repository").Text()
	if name == "" || strings.Contains(name, "${{") || j.isOwnRepository(name) {
		j.checkout, j.hasCheckout = folder, s.node.Get("with", "sparse-checkout") == nil
	} else {
		j.foreign = append(j.foreign, folder)
	}
}

// isOwnRepository reports whether a package.json gives OWNER/NAME as its repository.
func (j *job) isOwnRepository(name string) bool {
	return slices.ContainsFunc(j.Projects, func(p *scan.Project) bool {
		address := p.Manifest.Get("repository").Text() + p.Manifest.Get("repository", "url").Text()
		return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(address), ".git"), strings.ToLower(name))
	})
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

// folderOf returns the repository's folder for a working directory, or "" if that is not known.
func (j *job) folderOf(directory string) string {
	if directory = onRunner(directory); strings.ContainsAny(directory, "$~") || !repo.IsWithin(directory, j.checkout) {
		return ""
	}
	return path.Join(j.base, repo.Relative(j.checkout, directory))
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
			return j.checkout == "." || !repo.IsWithin(places[0], j.checkout)
		}
		return slices.ContainsFunc(places, func(place string) bool { return repo.IsWithin(place, folder) })
	})
}
