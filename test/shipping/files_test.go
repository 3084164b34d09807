package shipping

import (
	"archive/zip"
	"debug/buildinfo"
	"io/fs"
	"strings"
	"testing"
)

// unzip returns the content of each file in a zip, by its path below the top folder.
func unzip(t testing.TB, name string) map[string]string {
	t.Helper()
	archive, err := zip.OpenReader(name)
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	files := map[string]string{}
	for _, file := range archive.File {
		if file.FileInfo().IsDir() {
			continue
		}
		content, err := fs.ReadFile(archive, file.Name)
		if err != nil {
			t.Fatal(err)
		}
		_, path, _ := strings.Cut(file.Name, "/")
		files[path] = string(content)
	}
	return files
}

// linkedModules returns the path and version of each library in a binary.
func linkedModules(t testing.TB, binary string) []string {
	t.Helper()
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		t.Fatal(err)
	}
	if len(info.Deps) == 0 {
		t.Fatalf("%s names no library", binary)
	}
	var modules []string
	for _, module := range info.Deps {
		modules = append(modules, module.Path+" "+module.Version)
	}
	return modules
}
