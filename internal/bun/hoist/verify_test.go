package hoist_test

import (
	"strings"
	"testing"

	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/graph/keytree"
	"yarn2bun/pkg/model"
)

// newGraph returns a root, and a registry package for each name@version.
func newGraph(ids ...string) *graph.Graph {
	source := graph.Source{Workspaces: []*model.Workspace{{ID: model.RootID, Path: ".", Name: "root"}}}
	for _, id := range ids {
		name, version, _ := strings.Cut(id, "@")
		source.Entries = append(source.Entries, &graph.Entry{Kind: model.KindRegistry, Name: name, Version: version})
	}
	return graph.New(source)
}

func connect(g *graph.Graph, from, to string) {
	target := g.Lookup(to)
	g.AddEdge(graph.Edge{From: g.Lookup(from).ID, To: target.ID, Name: g.Names.Number(target.Name)})
}

func TestVerifyFindsWhatTheKeysGetWrong(t *testing.T) {
	for want, keys := range map[string]map[string]string{
		"": {"a": "a@1.0.0", "b": "b@2.0.0", "a/b": "b@1.0.0"},
		`a@1.0.0 needs b@1.0.0, but from the key "a" it finds b@2.0.0 at "b"`: {"a": "a@1.0.0", "b": "b@2.0.0"},
		`root needs b@2.0.0, but from the key "" it finds nothing`:            {"a": "a@1.0.0", "a/b": "b@1.0.0"},
		`no edge leads to c@1.0.0`:                                            {"a": "a@1.0.0", "b": "b@2.0.0", "a/b": "b@1.0.0", "c": "c@1.0.0"},
	} {
		g := newGraph("a@1.0.0", "b@1.0.0", "b@2.0.0", "c@1.0.0")
		connect(g, model.RootID, "a@1.0.0")
		connect(g, model.RootID, "b@2.0.0")
		connect(g, "a@1.0.0", "b@1.0.0")
		var items []keytree.Item[graph.Held]
		for key, id := range keys {
			items = append(items, keytree.Item[graph.Held]{Key: key, Held: graph.Held{Package: g.Lookup(id)}})
		}
		var err error
		if g.Keys, err = keytree.Parse(items); err != nil {
			t.Fatal(err)
		}
		err = hoist.Verify(g)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
