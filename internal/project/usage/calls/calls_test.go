package calls

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

var update = flag.Bool("update", false, "write what is found into the files in testdata")

func TestMain(m *testing.M) { testbed.Isolate(m) }

// TestFinders scans the project in each archive of testdata. Its last file, "want", has the lines that change and
// the todos. The project is Berry's if the archive's name says so.
func TestFinders(t *testing.T) {
	names, _ := filepath.Glob("testdata/*.txtar")
	if len(names) == 0 {
		t.Fatal("no cases")
	}
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			archive, err := txtar.ParseFile(name)
			if err != nil {
				t.Fatal(err)
			}
			root, want := t.TempDir(), &archive.Files[len(archive.Files)-1]
			for _, file := range archive.Files[:len(archive.Files)-1] {
				testbed.WriteFiles(root, file.Name, strings.ReplaceAll(string(file.Data), "␍", "\r"))
			}
			dialect := model.V1
			if strings.Contains(name, "berry") {
				dialect = model.Berry
			}
			got := applyAndDescribe(t, root, scan(t, root, dialect))
			if again := scan(t, root, dialect); len(again.Uses) > 0 {
				t.Errorf("a second run changes %+v", again.Uses[0])
			}
			if *update {
				want.Data = []byte(got)
				err = os.WriteFile(name, txtar.Format(archive), 0o644)
			}
			if err != nil || got != string(want.Data) {
				t.Errorf("%v\ngot:\n%s\nwant:\n%s", err, got, want.Data)
			}
		})
	}
}

func scan(t *testing.T, root string, dialect model.Dialect) *finding.Set {
	members, err := workspace.Scan(root, dialect, 0)
	if err != nil {
		t.Fatal(err)
	}
	project, err := usage.Load(root, dialect, "", members.Workspaces)
	if err != nil {
		t.Fatal(err)
	}
	project.IsObsolete = func(c script.Command) bool { return c.Name == "patch-package" }
	return usage.Scan(project, Scripts{}, Hooks{}, Shell{}, &Rest{})
}

func applyAndDescribe(t *testing.T, root string, found *finding.Set) string {
	var out strings.Builder
	byFile := map[string][]*model.Use{}
	var files []string
	for _, use := range found.Uses {
		byFile[use.File], files = append(byFile[use.File], use), append(files, use.File)
	}
	for _, file := range slices.Compact(files) {
		before, _ := os.ReadFile(filepath.Join(root, file))
		after, err := plan.Rewrite(string(before), byFile[file])
		if err != nil {
			t.Fatal(err)
		}
		testbed.WriteFiles(root, file, after)
		for line := range strings.Lines(after) {
			if !slices.Contains(slices.Collect(strings.Lines(string(before))), line) {
				fmt.Fprintf(&out, "%s: %s", file, strings.ReplaceAll(line, "\r", "␍"))
			}
		}
	}
	for _, todo := range found.Todos {
		fmt.Fprintf(&out, "stops %s, %s:%d: %s\n", todo.Stops, todo.File, todo.Line, todo.What)
	}
	for _, mention := range found.Mentions {
		fmt.Fprintf(&out, "%s:%d: %d lines\n", mention.File, mention.Line, mention.Count)
	}
	return out.String()
}
