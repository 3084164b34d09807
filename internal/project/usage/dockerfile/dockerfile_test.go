package dockerfile

import (
	"path/filepath"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/project/usage/usagetest"
	"yarn2bun/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestArchives(t *testing.T) { usagetest.Run(t, Finder{}) }

func TestWants(t *testing.T) {
	for name, want := range map[string]bool{
		"Dockerfile": true, "a/Dockerfile.dev": true, "api.dockerfile": true, "Containerfile": true, "Dockerfile.dockerignore": true,
		".dockerignore": true, "Dockerfile.md": false, "dockerfile.ts": false, "compose.yml": false,
	} {
		if got := (Finder{}).Wants(name); got != want {
			t.Errorf("Wants(%q) = %t", name, got)
		}
	}
}

// FuzzFind checks that the changes fit together, and that the instructions cover the file in order.
func FuzzFind(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(archive.Files[0].Data))
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, instructions := parse(text)
		end := 0
		for _, in := range instructions {
			if in.start < end || in.rest.start < in.start || in.rest.end > in.end {
				t.Fatalf("%+v is out of order", in)
			}
			end = in.end
		}
		if utf8.ValidString(text) {
			usagetest.Project{T: t, Finder: Finder{}, Files: map[string]string{"Dockerfile": text}}.Rewrite()
		}
	})
}
