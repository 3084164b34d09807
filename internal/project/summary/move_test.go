package summary

import (
	"strings"
	"testing"

	"yarn2bun/internal/cli/style"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

func TestLeftForYou(t *testing.T) {
	sum := &Summary{Status: Written, Next: "cd 'my app' && bun install", Warnings: []Warning{
		{ID: "no-equivalent", Message: "Bun has no Plug'n'Play"},
		{ID: "older-bun", Message: "this asks for nothing"},
		{ID: "git-build", Message: "a has a prepare script; check it", File: "yarn.lock", Line: 3},
		{ID: "git-build", Message: "b has a prepare script; check it", File: "yarn.lock", Line: 9},
	}}
	sum.AddMove(MoveInput{
		Findings: &finding.Set{
			Todos: []*model.Todo{
				{Stops: model.StopsCI, What: "a step", Advice: "change it", Source: model.Source{File: "ci.yml", Line: 1}},
				{Stops: model.StopsCI, What: "a step", Advice: "change it", Source: model.Source{File: "ci.yml", Line: 7}},
				{Stops: model.StopsInstall, What: "a guard", Advice: "remove it", Source: model.Source{File: "z.js", Line: 2}},
			},
			Mentions: []*model.Mention{{Count: 4, Source: model.Source{File: "README.md", Line: 1}}},
		},
		Cleanup: []string{"rm -rf yarn.lock"}, Folder: "'my app'",
	})
	const want = `Left for you
  z.js:2: a guard; remove it
  yarn.lock:3: a has a prepare script; see warning[git-build]
  ci.yml:1: a step; change it
    also ci.yml:7
  Yarn is mentioned in 1 document: README.md

The install would fail until you have seen to the top of that list. Then remove what Yarn left and install:
  cd 'my app'
  rm -rf yarn.lock
  bun install
`
	var plain style.Painter
	if got := sum.Text("", plain); !strings.HasSuffix(got, want) {
		t.Errorf("got:\n%s\nwant it to end with:\n%s", got, want)
	}
	if got, want := sum.Objections(), "4 warnings and 4 items left for you"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
