package summary

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

var rewriteDocs = flag.Bool("docs", false, "write the tables of docs/warnings.md from the catalogue")

// The tables are all that follows the heading of the first one.
func TestDocsComeFromTheCatalogue(t *testing.T) {
	const file, firstHeading = "../../../docs/warnings.md", "\n## Warnings\n"
	page, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	introduction, _, _ := strings.Cut(string(page), firstHeading)
	want := introduction + firstHeading + table(OfWarning) + "\n## Items of \"Left for you\"\n" + table(OfItem)
	if *rewriteDocs {
		if err := os.WriteFile(file, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if string(page) != want {
		t.Error("docs/warnings.md differs from the catalogue; run `go test ./internal/project/summary -run Docs -docs`")
	}
}

func table(kind Kind) string {
	rows := "\n| Id | Meaning | What to do |\n| --- | --- | --- |\n"
	cell := strings.NewReplacer("|", `\|`).Replace
	for _, e := range Catalogue() {
		if e.Kind == kind {
			rows += fmt.Sprintf("| `%s` | %s | %s |\n", e.ID, cell(e.Cause), cell(e.Remedy))
		}
	}
	return rows
}

func TestEachIDHasOneExplanation(t *testing.T) {
	for _, e := range Catalogue() {
		if found, _ := Explain(e.ID); *found != e {
			t.Errorf("%s is in the catalogue twice", e.ID)
		}
		if !strings.HasSuffix(e.Cause, ".") || !strings.HasSuffix(e.Remedy, ".") {
			t.Errorf("%s lacks a whole sentence for its cause or its remedy", e.ID)
		}
	}
}

func TestExplain(t *testing.T) {
	if found, _ := Explain("warning[git-build]"); found == nil || found.ID != "git-build" {
		t.Errorf("got %v", found)
	}
	if found, similar := Explain("hash"); found != nil || !slices.Contains(similar, "missing-hash") {
		t.Errorf("got %v and %q", found, similar)
	}
}
