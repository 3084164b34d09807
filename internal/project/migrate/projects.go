package migrate

import (
	"os"
	"path/filepath"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

// ProjectsIn returns the folders of the Yarn projects in or below dir, spelled as dir is. Test data has none.
func ProjectsIn(r *repo.Repository, dir string) (folders []string) {
	start := r.Rel(dir)
	for _, p := range r.Projects {
		if !p.IsData && repo.IsWithin(p.Root, start) {
			folders = append(folders, filepath.Join(dir, repo.Relative(start, p.Root)))
		}
	}
	return folders
}

// FindStart returns the folder from which --switch tells its paths: dir with all, and otherwise the root of its project.
func FindStart(dir string, all bool) (string, error) {
	info, statErr := os.Stat(dir)
	isFolder := statErr == nil && info.IsDir()
	if all && isFolder {
		return filepath.Clean(dir), nil
	}
	root, err := workspace.FindRoot(dir)
	if !isFolder {
		return "", err
	}
	if err == nil && hasManifest(root) {
		return root, nil
	}
	if r, _ := repo.Open(dir); r != nil && len(ProjectsIn(r, dir)) > 0 {
		const remedy = "move them all with `yarn2bun --switch --all`, or name the folder of one"
		folders := ProjectsIn(r, dir)
		return "", diag.Errorf(model.Source{File: dir}, remedy, "this folder is in no Yarn project, but has %s below it: %s",
			diag.Count(len(folders), "Yarn project"), diag.Some(folders))
	}
	return root, err
}

// hasManifest tells a project from a folder in which a stray call of Yarn has left a yarn.lock.
func hasManifest(root string) bool {
	_, err := os.Lstat(filepath.Join(root, "package.json"))
	return err == nil
}

// NoProject returns the error of --all for a folder that has none.
func NoProject(dir string) error {
	remedy := "name the repository's folder; `yarn install` writes a yarn.lock"
	if root, err := workspace.FindRoot(dir); err == nil {
		remedy = "this folder belongs to the project in " + root + ", so name that one"
	}
	return diag.Errorf(model.Source{File: dir}, remedy, "no Yarn project in this folder or below it")
}

// Sweep takes the temporary files of a killed run out of a repository's list, and if it may, off the disk.
// The caller has the lock of the repository.
func Sweep(r *repo.Repository, mayDelete bool) {
	var files []string
	for _, file := range r.Files {
		switch onDisk := r.OnDisk(file); {
		case !atomicfile.IsLeftOver(onDisk):
			files = append(files, file)
		case mayDelete:
			_ = os.Remove(onDisk) // then it stays, and does no harm
		}
	}
	r.Files = files
}
