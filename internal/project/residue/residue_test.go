package residue_test

import (
	"testing"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

func TestLackOfNodeModulesAccountsForNoLine(t *testing.T) {
	top := t.TempDir()
	testbed.WriteFiles(top, "prose.js", "require('a') // yarn\n", "call.js", "require('a').run('yarn')\n")
	r, err := repo.Open(top)
	if err != nil {
		t.Fatal(err)
	}
	var todos []*model.Todo
	for _, file := range r.Files {
		todos = append(todos, &model.Todo{ID: finding.NoNodeModules.ID, Source: model.Source{File: file, Line: 1}})
	}
	found := residue.Review(r, plan.New(top), todos, nil)
	if len(found.Mentions) != 1 || found.Mentions[0].File != "prose.js" || len(found.Todos) != len(todos)+1 {
		t.Errorf("there are %d mentions and %d items", len(found.Mentions), len(found.Todos))
	}
}
