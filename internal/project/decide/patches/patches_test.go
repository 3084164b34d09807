package patches

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/npm/patch"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestParseName(t *testing.T) {
	for file, want := range map[string]string{
		"a+1.2.3.patch":                  "{[a] 1.2.3 0}",
		"@s+a+1.2.3-rc.1.dev.patch":      "{[@s/a] 1.2.3-rc.1 0}",
		"@s+a++b++@t+c+1.0.0.patch":      "{[@s/a b @t/c] 1.0.0 0}",
		"a+1.0.0+002+fix-the-leak.patch": "{[a] 1.0.0 2}",
		"a@1.0.0.patch":                  "",
		"a+1.0.0+why.patch":              "",
		"1.0.0.patch":                    "",
		"a+1.0.0.diff":                   "",
	} {
		got := ""
		if name, ok := ParseName(file); ok {
			got = fmt.Sprint(name)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", file, got, want)
		}
	}
}

func FuzzParseName(f *testing.F) {
	f.Add("@s+a++b+1.0.0+002+why.dev.patch")
	f.Fuzz(func(t *testing.T, file string) {
		if name, ok := ParseName(file); ok && (len(name.Packages) == 0 || !strings.Contains(file, name.Version)) {
			t.Errorf("got %v", name)
		}
	})
}

// convert runs on a project whose root has a@1.0.0 and b@1.0.0, where b has a@2.0.0 and c@1.0.0, and another has c@2.0.0.
// Each package's file f has the lines x and y. The patches are given as a name, a line and its replacement.
func convert(t *testing.T, declared model.Pairs, patches ...[3]string) string {
	t.Helper()
	files := map[string]string{"other.patch": "other"}
	var records []*model.Patch
	for _, p := range patches {
		name, _ := ParseName(p[0])
		record := &model.Patch{Names: name.Packages, Version: name.Version, Folder: ".", Source: model.Source{File: p[0]}}
		files[p[0]] = fmt.Sprintf("diff --git a/%[1]s/f b/%[1]s/f\n@@ -1 +1 @@\n-%s\n+%s\n", inModules(record), p[1], p[2])
		records = append(records, record)
	}
	var edges []*model.Edge
	for _, pair := range [][2]string{
		{model.RootID, "a@1.0.0"}, {model.RootID, "b@1.0.0"}, {"b@1.0.0", "a@2.0.0"}, {"b@1.0.0", "c@1.0.0"}, {"d@1.0.0", "c@2.0.0"},
	} {
		edges = append(edges, &model.Edge{From: pair[0], Name: pair[1][:1], To: pair[1], Group: model.Prod})
	}
	result := Project{
		Root: t.TempDir(), Edges: edges, Declared: declared,
		Package: func(id string) Package {
			name, version, _ := specifier.Split(id)
			return Package{Name: name, Version: version, Resolution: id}
		},
		Read: func(file string) (string, error) {
			if text, ok := files[file]; ok {
				return text, nil
			}
			return "", os.ErrNotExist
		},
		Fit: func(id string, sources bunpatch.Sources) (bunpatch.Result, error) {
			if id == "b@1.0.0" {
				return bunpatch.Result{Text: sources.Unfitted()}, errors.New("no archive")
			}
			return sources.Fit(patch.Files{"f": {Content: "x\ny\n"}}), nil
		},
	}.Convert(records)

	var report strings.Builder
	for _, e := range result.Edits {
		fmt.Fprintln(&report, e.File, e.Path, e.Value)
	}
	for _, todo := range result.Todos {
		fmt.Fprintln(&report, "todo", todo.File, todo.What, todo.Advice)
	}
	for _, w := range result.Warnings {
		fmt.Fprintln(&report, w.ID, w.Message)
	}
	return report.String()
}

func TestConvert(t *testing.T) {
	type patches = [][3]string
	for name, c := range map[string]struct {
		patches patches
		wants   []string
	}{
		"fitted, without the folder": {patches{{"a+1.0.0.patch", "y", "Y"}}, []string{`+++ b/f\n@@ -1,2 +1,2 @@\n x\n-y\n+Y\n`}},
		"the root's own version":     {patches{{"a+2.0.0.patch", "x", "X"}}, []string{"[patchedDependencies a@1.0.0]", "!todo"}},
		"nested": {
			patches{{"b++a+2.0.0.patch", "x", "X"}}, []string{`[patchedDependencies a@2.0.0] "patches/a@2.0.0.patch"`},
		},
		"hoisted, by version":       {patches{{"c+2.0.0.patch", "x", "X"}}, []string{"[patchedDependencies c@2.0.0]"}},
		"a sequence":                {patches{{"a+1.0.0+1.patch", "x", "X"}, {"a+1.0.0+2.patch", "X", "Z"}}, []string{`+X\n`, `+Z\n`}},
		"an old copy beside":        {patches{{"a+0.9.0.patch", "x", "X"}, {"a+1.0.0.patch", "x", "X"}}, []string{`+X\n`, "!todo"}},
		"unknown package":           {patches{{"z+1.0.0.patch", "x", "X"}}, []string{"yarn.lock has no z", sharedCache, "!patchedDep"}},
		"unknown version":           {patches{{"c+3.0.0.patch", "x", "X"}}, []string{"any of c@1.0.0, c@2.0.0", "!patchedDep"}},
		"does not apply":            {patches{{"a+1.0.0.patch", "q", "Q"}}, []string{"hunk 1 of f matches no lines", "!patchedDep"}},
		"two for one version":       {patches{{"c+1.0.0.patch", "x", "X"}, {"b++c+1.0.0.patch", "y", "Y"}}, []string{"todo b++c"}},
		"the same for one version":  {patches{{"c+1.0.0.patch", "x", "X"}, {"b++c+1.0.0.patch", "x", "X"}}, []string{"c@1.0.0", "!todo"}},
		"no archive":                {patches{{"b+1.0.0.patch", "x", "X"}}, []string{"unverified-patch", "patchedDep", "!todo"}},
		"no archive, other version": {patches{{"b+0.9.0.patch", "x", "X"}}, []string{"made for another version", "patchedDep"}},
	} {
		t.Run(name, func(t *testing.T) { testbed.Contains(t, convert(t, nil, c.patches...), c.wants...) })
	}
}

func TestConvertKeepsAnotherPatchOfTheVersion(t *testing.T) {
	report := convert(t, model.Pairs{{Name: "a@1.0.0", Value: "other.patch"}}, [3]string{"a+1.0.0.patch", "x", "X"})
	testbed.Contains(t, report, "a@1.0.0 has the patch other.patch", "!patchedDep")
}
