package script

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/testbed"
)

func init() { Define("include", include) }

// include adds a project that several scripts share, from the folder "projects" beside them.
func include(s *State, args []string) {
	s.Usage(len(args) == 1, "include NAME")
	Include(s.Project, filepath.Join(s.dir, "projects", args[0]+".txtar"))
}

// Include gives a project the files of an archive, and publishes what the archive has in "registry".
// A file that the project has already stays as it is.
func Include(p *testbed.Project, file string) {
	p.T.Helper()
	archive, err := txtar.ParseFile(file)
	if err != nil {
		p.T.Fatal(err)
	}
	packages := p.T.TempDir()
	for _, f := range archive.Files {
		if name, isPackage := strings.CutPrefix(f.Name, "registry/"); isPackage {
			testbed.WriteFiles(packages, name, string(f.Data))
			continue
		}
		name := pathFromProject(f.Name)
		if _, err := os.Stat(filepath.Join(p.Dir, name)); err != nil {
			p.Write(name, string(f.Data))
		}
	}
	p.NameRegistryForBerry()
	if err := publishAll(p.Registry, packages); err != nil {
		p.T.Fatal(err)
	}
}
