package plan

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/pkg/model"
)

// planFor plans edits in a project whose package.json has this content.
func planFor(t *testing.T, manifest string, edits ...*model.Edit) (*Plan, error) {
	t.Helper()
	root := t.TempDir()
	if err := os.WriteFile(filepath.Join(root, "package.json"), []byte(manifest), 0o666); err != nil {
		t.Fatal(err)
	}
	p := New(root)
	return p, p.Edit(".", edits)
}

func TestPlanKeepsTheBytesOfAFile(t *testing.T) {
	const mark = "\xef\xbb\xbf"
	p, err := planFor(t, mark+"{\r\n\t\"a\": \"caf\xe9\"\r\n}\r\n",
		&model.Edit{File: "package.json", Path: []string{"b"}, Value: "1"},
		&model.Edit{File: "patches/new.patch", Value: `"text\n"`},
		&model.Edit{File: "package.json", Path: []string{"c"}, Value: "2"},
	)
	if err != nil {
		t.Fatal(err)
	}
	const want = mark + "{\r\n\t\"a\": \"caf\xe9\",\r\n\t\"b\": 1,\r\n\t\"c\": 2\r\n}\r\n"
	if got := string(p.Files()[0].After.Data); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if diff := p.Diff(); !strings.Contains(diff, "+\t\"a\": \"caf\uFFFD\",\n+\t\"b\": 1,\n") {
		t.Errorf("got the diff %q", diff)
	}
	if diff := p.Diff(); !strings.Contains(diff, "--- /dev/null\n+++ b/patches/new.patch\n") {
		t.Errorf("got the diff %q", diff)
	}
}

func TestPlanRefusals(t *testing.T) {
	path := []string{"a"}
	for want, e := range map[string]*model.Edit{
		"is outside the project":                {File: "../package.json", Path: path, Value: "1"},
		"no secret is copied":                   {File: "package.json", Path: path, Value: `"https://***@example.com"`},
		"keys are removed only from JSON files": {File: "bunfig.toml", Path: path, Remove: true},
	} {
		if _, err := planFor(t, "{}", e); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %q at its end", err, want)
		}
	}
}
