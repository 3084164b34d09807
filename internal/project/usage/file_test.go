package usage

import (
	"slices"
	"testing"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestReplaceTiesAnInsertionToText(t *testing.T) {
	f := &File{Path: "f", Text: "é one\r\ntwo\n"}
	f.Replace(model.UseCall, span.Change{Start: len(f.Text), End: len(f.Text), Text: "three\n"}, "")
	f.Replace(model.UseCall, span.Change{Start: 3, End: 3, Text: "and "}, "")
	at := func(line int) model.Source { return model.Source{File: "f", Line: line} }
	want := []model.Use{
		{Kind: model.UseCall, Source: at(1), Column: 4, Text: "one", Replacement: "and one"},
		{Kind: model.UseCall, Source: at(2), Column: 1, Text: "two\n", Replacement: "two\nthree\n"},
	}
	if got := f.Findings().Uses; !slices.EqualFunc(got, want, func(a *model.Use, b model.Use) bool { return *a == b }) {
		t.Errorf("got %+v", got)
	}
}

func TestNoRecordHoldsCredentials(t *testing.T) {
	const url = "https://user:secret@example.com/"
	f := &File{Path: "f", Text: "yarn " + url + " -s"}
	f.Replace(model.UseCall, span.Change{End: len(f.Text), Text: "bun " + url + " -s"}, "")
	f.Replace(model.UseCall, span.Change{End: len(f.Text), Text: "bun " + url}, "")
	if found := f.Findings(); len(found.Uses) != 1 || found.Uses[0].Text != "yar" || len(found.Todos) != 1 {
		t.Errorf("got %d uses and %d todos", len(found.Uses), len(found.Todos))
	}
}

func TestTodosThatStopAnInstallComeFirst(t *testing.T) {
	var todos []*model.Todo
	for _, stops := range []model.Stops{model.StopsNothing, model.StopsScript, model.StopsCI, model.StopsInstall} {
		todos = append(todos, &model.Todo{Stops: stops})
	}
	finding.SortTodos(todos)
	want := []model.Stops{model.StopsInstall, model.StopsScript, model.StopsCI, model.StopsNothing}
	if !slices.EqualFunc(todos, want, func(todo *model.Todo, stops model.Stops) bool { return todo.Stops == stops }) {
		t.Errorf("got %+v", todos)
	}
}
