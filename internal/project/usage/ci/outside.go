package ci

import (
	"os"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/pkg/model"
)

// Finish implements usage.Finisher. A project in a folder of a repository has its CI files above it, where nothing
// is changed. Those that name both Yarn and the project's folder are listed.
func (Finder) Finish(p *usage.Project, found *finding.Set) {
	root, err := filepath.Abs(p.Root)
	top := repositoryOf(root)
	if err != nil || top == "" || top == root {
		return
	}
	for _, pattern := range []string{".github/workflows/*.y*ml", ".github/actions/*/action.y*ml", ".gitlab-ci.yml", ".circleci/*.yml"} {
		files, _ := filepath.Glob(filepath.Join(top, pattern)) // a folder's name that is no valid pattern finds nothing
		for _, file := range files {
			text, _ := textfile.ReadFile(file, file, limit.Manifest)
			name, err := filepath.Rel(root, file)
			if at := automation.IndexWord(text, "yarn"); at >= 0 && err == nil && strings.Contains(text, filepath.Base(root)) {
				found.Add(&model.Todo{
					Stops: model.StopsCI, Source: model.Source{File: filepath.ToSlash(name), Line: strings.Count(text[:at], "\n") + 1},
					What:   "this file names Yarn, and is outside the project",
					Advice: "set up Bun and change the calls for this project by hand",
				})
			}
		}
	}
}

// repositoryOf returns the nearest folder at or above dir that has a .git, or "".
func repositoryOf(dir string) string {
	for {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
}
