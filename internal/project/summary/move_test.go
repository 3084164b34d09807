package summary

import (
	"strings"
	"testing"

	"yarn2bun/internal/cli/style"
	"yarn2bun/pkg/model"
)

func TestLeftForYou(t *testing.T) {
	at := func(file string, line int) model.Source { return model.Source{File: file, Line: line} }
	warnings := []*model.Warning{
		{ID: "no-equivalent", Message: "Bun has no Plug'n'Play", Feature: model.PlugAndPlay},
		{ID: "older-bun", Message: "this asks for nothing"},
		{ID: "git-build", Message: "a has a prepare script", Source: at("yarn.lock", 3)},
		{ID: "git-build", Message: "b has a prepare script", Source: at("yarn.lock", 9)},
	}
	sum := &Summary{Status: Written, Move: &Move{Closing: []string{"cd 'my app'", "rm -rf yarn.lock", "bun install"}}}
	for _, w := range warnings {
		sum.Warnings = append(sum.Warnings, Warning{ID: w.ID})
	}
	todos := append(TodosOf(warnings),
		&model.Todo{Stops: model.StopsCI, What: "a step", Advice: "change it", Source: at("ci.yml", 1)},
		&model.Todo{Stops: model.StopsNothing, What: "a step", Advice: "change it", Source: at("ci.yml", 7)},
		&model.Todo{ID: "guard", Stops: model.StopsInstall, What: "a guard", Advice: "remove it", Source: at("z.js", 2)},
	)
	sum.SetList(todos, []*model.Mention{{Count: 4, Source: at("README.md", 1)}}, func(at model.Source) model.Source { return at })
	var ids []string
	for _, todo := range sum.LeftForYou {
		ids = append(ids, todo.ID)
	}
	if got := strings.Join(ids, " "); got != "guard git-build git-build other other" {
		t.Errorf("the entries have the ids %s", got)
	}
	const want = `Left for you
  z.js:2: a guard; remove it [guard]
  yarn.lock:3: a has a prepare script; see warning[git-build]
    also yarn.lock:9
  ci.yml:1: a step; change it
    also ci.yml:7

Yarn is mentioned in 1 file, with nothing to do: README.md

The install would fail until you have seen to the top of that list. Then remove what Yarn left and install:
  cd 'my app'
  rm -rf yarn.lock
  bun install
`
	var plain style.Painter
	if got := sum.Text("", plain); !strings.HasSuffix(got, want) {
		t.Errorf("got:\n%s\nwant it to end with:\n%s", got, want)
	}
	if got, want := sum.Objections(), "4 warnings and 3 items left for you"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestVeryManyPlacesNameEachFileFirst(t *testing.T) {
	var places []Todo
	for line := range 100 {
		places = append(places, Todo{File: "a.sh", Line: line + 1})
	}
	lines := otherPlaces(append(places, Todo{File: "z.sh", Line: 5}))
	if len(lines) != 9 || lines[0] != "  also z.sh:5, a.sh:2, a.sh:3" || lines[8] != "  and 76 more (--json lists all)" {
		t.Errorf("got %q", lines)
	}
}
