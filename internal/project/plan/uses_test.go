package plan

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/pkg/model"
)

func use(file string, line, column int, text, replacement string) *model.Use {
	return &model.Use{Source: model.Source{File: file, Line: line}, Column: column, Text: text, Replacement: replacement}
}

func TestUsesCompose(t *testing.T) {
	got, err := Rewrite("a\r\nyarn b $(yarn c)\r\n", []*model.Use{
		use("f", 2, 10, "yarn c", "bun run c"),
		use("f", 2, 1, "yarn b $(yarn c)", "bun run b $(yarn c)"),
		use("f", 2, 1, "yarn", "one; yarn"),
		use("f", 2, 1, "yarn", "two; yarn"),
		use("f", 2, 10, "yarn c", "bun run c"),
	})
	if err != nil || got != "a\r\none; two; bun run b $(bun run c)\r\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestUsesThatDoNotFit(t *testing.T) {
	for want, uses := range map[string][]*model.Use{
		`f:1: the file does not have "yarn b" at column 1`: {use("f", 1, 1, "yarn b", "x")},
		`f:3: the file does not have "yarn"`:               {use("f", 3, 1, "yarn", "x")},
		`at column 8`:                                      {use("f", 1, 8, "yarn", "x")},
		`at column 0`:                                      {use("f", 1, 0, "yarn", "x")},
		`does not have ""`:                                 {use("f", 1, 1, "", "x")},
		`f:1: two use records change`:                      {use("f", 1, 1, "yarn a", "x"), use("f", 1, 1, "yarn", "y")},
	} {
		if _, err := Rewrite("yarn a\nyarn b\n", uses); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEditsKeepEncodingsAndPrecedeOtherEdits(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"package.json": "\xef\xbb\xbf{\"a\": \"yarn\"}",
		"latin.sh":     "# caf\xe9 \"\xff\"\nyarn\n",
		"wide.sh":      "\xff\xfey\x00a\x00r\x00n\x00",
	} {
		if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	p := New(root)
	err := p.Use([]*model.Use{
		use("package.json", 1, 8, "yarn", "bun"), use("./latin.sh", 2, 1, "yarn", "bun"), use("wide.sh", 1, 1, "yarn", "bun"),
	})
	if err != nil {
		t.Fatal(err)
	}
	err = p.Edit(".", []*model.Edit{{File: "package.json", Path: []string{"b"}, Value: "1"}})
	changes := p.Files()
	if err != nil || len(changes) != 3 {
		t.Fatal(len(changes), err)
	}
	for i, want := range []string{"# caf\xe9 \"\xff\"\nbun\n", "\xef\xbb\xbf{\"a\": \"bun\", \"b\": 1}", "\xff\xfeb\x00u\x00n\x00"} {
		if got := string(changes[i].After.Data); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestUsesStayInTheRepository(t *testing.T) {
	outside := t.TempDir()
	root := filepath.Join(outside, "project")
	for _, err := range []error{
		os.Mkdir(root, 0o755), os.WriteFile(filepath.Join(outside, "a.sh"), []byte("yarn"), 0o644),
		os.Symlink("..", filepath.Join(root, "up")),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for file, want := range map[string]string{"../a.sh": "outside", "up/a.sh": "outside", "absent.sh": "does not exist"} {
		if err := New(root).Use([]*model.Use{use(file, 1, 1, "yarn", "bun")}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", file, err)
		}
	}
}
