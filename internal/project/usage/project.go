package usage

import (
	"cmp"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/script"
	"yarn2bun/pkg/model"
)

// Project is what the finders know of the project as a whole.
type Project struct {
	// Root is the project's folder on disk.
	Root string
	// Files are the paths of all that git does not ignore, in order, relative to Root and with slashes.
	Files []string
	*script.Project
}

// Load lists the files of the project in root, and reads the scripts of its workspaces.
func Load(root string, dialect model.Dialect, target release.Target, workspaces []*model.Workspace) (*Project, error) {
	p := &Project{Root: root, Project: &script.Project{Dialect: dialect, Target: cmp.Or(target, release.Current)}}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{"node_modules", ".git", ".yarn"}, entry.Name()):
			return fs.SkipDir
		case entry.Type().IsRegular():
			p.Files = append(p.Files, name)
		}
		return nil
	})
	slices.Sort(p.Files)
	for _, w := range workspaces {
		var manifest struct{ Scripts map[string]string }
		if file := p.Open(path.Join(w.Path, "package.json")); file != nil {
			text, _ := relaxed.Standard(file.Text)
			_ = json.Unmarshal([]byte(text), &manifest)
		}
		member := &script.Workspace{Workspace: w}
		for name, text := range manifest.Scripts {
			member.Scripts = append(member.Scripts, model.Pair{Name: name, Value: text})
		}
		p.Workspaces = append(p.Workspaces, member)
	}
	return p, err
}

// Has reports whether the path is one of Files.
func (p *Project) Has(path string) bool {
	_, found := slices.BinarySearch(p.Files, path)
	return found
}

// Open reads a file of the project. It returns nil for one that is absent, binary, huge or a link.
func (p *Project) Open(path string) *File {
	text, err := textfile.ReadFile(filepath.Join(p.Root, path), path, limit.Manifest)
	if err != nil {
		return nil
	}
	return &File{Project: p, Path: path, Text: text}
}
