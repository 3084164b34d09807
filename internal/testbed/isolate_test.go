package testbed

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	// A caller's variable, for TestIsolateHidesTheCallersVariables.
	must(os.Setenv("npm_config_registry", "https://example.com"))
	Isolate(m)
}

func TestIsolateHidesTheCallersVariables(t *testing.T) {
	Equal(t, "npm_config_registry", os.Getenv("npm_config_registry"), "")
	home, err := os.UserHomeDir()
	must(err)
	Equal(t, "the folder of the home", filepath.Dir(home), os.TempDir())
}

func TestTemporaryFolderHasNoSettingsAboveIt(t *testing.T) {
	for _, name := range []string{".npmrc", ".yarnrc.yml", "package.json", "node_modules/ms/index.js"} {
		above, clean := t.TempDir(), t.TempDir()
		WriteFiles(above, name, "", "temp/file", "")
		unfit := filepath.Join(above, "temp")

		dir, err := makeCleanFolder(unfit, clean)
		must(err)
		Equal(t, "the parent", filepath.Dir(dir), clean)

		if _, err = makeCleanFolder(unfit); err == nil {
			t.Fatalf("a folder below %s is accepted", name)
		}
		top, _, _ := strings.Cut(name, "/")
		Contains(t, err.Error(), "set TMPDIR", filepath.Join(above, top))
	}
}

func TestEveryPackageThatCanSeeTheMachineIsIsolated(t *testing.T) {
	packages := readPackages(t)
	readsMachine := regexp.MustCompile(`os\.(Getenv|LookupEnv|Environ|UserHomeDir|UserCacheDir)\b|FromEnvironment\b`)
	var canSee func(path string) bool
	canSee = func(path string) bool {
		p := packages[path]
		return p != nil && (readsMachine.MatchString(readSources(p, p.GoFiles)) || slices.ContainsFunc(p.Imports, canSee))
	}
	if !canSee("yarn2bun/internal/cli/commands") {
		t.Fatal("the search does not find that the commands read settings")
	}
	for path, p := range packages {
		tests := readSources(p, slices.Concat(p.TestGoFiles, p.XTestGoFiles))
		if tests == "" || strings.Contains(tests, "testbed.Isolate(m)") || strings.Contains(tests, "launch.Main(m)") {
			continue
		}
		if slices.ContainsFunc(slices.Concat([]string{path}, p.TestImports, p.XTestImports), canSee) {
			t.Errorf("the tests of %s need: func TestMain(m *testing.M) { testbed.Isolate(m) }", path)
		}
	}
}

// readPackages returns the packages of the product, by import path.
func readPackages(t *testing.T) map[string]*build.Package {
	packages := map[string]*build.Package{}
	for _, top := range []string{"internal", "pkg"} {
		err := fs.WalkDir(os.DirFS(Checkout()), top, func(dir string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() {
				return err
			}
			if entry.Name() == "testdata" || entry.Name() == "testbed" {
				return fs.SkipDir
			}
			if p, err := build.ImportDir(filepath.Join(Checkout(), dir), 0); err == nil {
				packages["yarn2bun/"+dir] = p
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return packages
}

func readSources(p *build.Package, files []string) string {
	var text []byte
	for _, file := range files {
		source, err := os.ReadFile(filepath.Join(p.Dir, file))
		must(err)
		text = append(text, source...)
	}
	return string(text)
}
