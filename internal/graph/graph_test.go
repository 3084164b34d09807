package graph

import (
	"strconv"
	"strings"
	"testing"

	"yarn2bun/pkg/model"
)

// newGraph returns a root, and a registry package for each name@version.
func newGraph(ids ...string) *Graph {
	root := &model.Workspace{ID: model.RootID, Path: ".", Name: "root"}
	source := Source{Workspaces: []*model.Workspace{root}}
	for i, id := range ids {
		name, version, _ := strings.Cut(id, "@")
		at := model.Source{File: "yarn.lock", Line: i + 1}
		source.Entries = append(source.Entries, &Entry{Kind: model.KindRegistry, Name: name, Version: version, Source: at})
	}
	return New(source)
}

func (g *Graph) connect(from, to string) {
	target := g.Lookup(to)
	g.AddEdge(Edge{From: g.Lookup(from).ID, To: target.ID, Name: g.Names.Number(target.Name)})
}

func (g *Graph) describeEdges() string {
	var lines []string
	for from, e := range g.AllEdges() {
		lines = append(lines, from.Label()+">"+g.Package(e.To).Label())
	}
	return strings.Join(lines, " ")
}

func TestEntriesWithOneIDAreOnePackage(t *testing.T) {
	g := newGraph("a@1.0.0", "a@2.0.0", "a@1.0.0")
	a := g.Lookup("a@1.0.0")
	if len(g.Packages) != 3 || a.Entry.Line != 3 || g.Entries[0].Package != a.ID {
		t.Errorf("%d packages, and a@1.0.0 has the entry of line %d", len(g.Packages), a.Entry.Line)
	}
	if g.Lookup("a@3.0.0") != nil || g.Lookup("b@1.0.0") != nil || g.Package(None) != nil {
		t.Error("something that the graph lacks was found")
	}
}

func TestEachPackageKeepsItsEdgesTogether(t *testing.T) {
	g := newGraph("a@1.0.0", "b@1.0.0", "c@1.0.0")
	g.connect("a@1.0.0", "b@1.0.0")
	g.connect(model.RootID, "a@1.0.0")
	g.connect("a@1.0.0", "c@1.0.0")
	g.connect(model.RootID, "b@1.0.0")
	g.RemoveEdges(g.Root(), func(e Edge) bool { return g.NameOf(&e) == "a" })
	g.connect(model.RootID, "c@1.0.0")
	if got, want := g.describeEdges(), "root>b@1.0.0 root>c@1.0.0 a@1.0.0>b@1.0.0 a@1.0.0>c@1.0.0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	g.Unbind()
	if got := g.describeEdges(); got != "" {
		t.Errorf("after Unbind there is still %s", got)
	}
}

func TestMetadataFillsOnlyTheGapsOfAnEntry(t *testing.T) {
	g := newGraph("a@1.0.0")
	a := g.Lookup("a@1.0.0")
	a.Entry.Fields = KeepFields(&model.Manifest{OS: []string{"linux"}, Bin: model.Bin{Path: "berry.js"}})
	published := model.Manifest{OS: []string{"darwin"}, Libc: []string{"musl"}, Bin: model.Bin{Path: "published.js"}}
	g.Describe(a, &Meta{Manifest: KeepManifest(&published)})
	if m := a.Manifest(); m.OS[0] != "linux" || m.Libc[0] != "musl" || m.Bin.Path != "published.js" {
		t.Errorf("got %+v", m)
	}
}

func TestTableHasAnyNumberOfTextsForAName(t *testing.T) {
	const texts = 3 * longestList
	var table Table[int]
	for round := range 2 {
		for i := range texts {
			table.Set(5, strconv.Itoa(i), round+i+1)
		}
	}
	for i := range texts {
		if got := table.Get(5, strconv.Itoa(i)); got != i+2 {
			t.Errorf("the text %d has %d", i, got)
		}
	}
	if table.Get(5, "other")+table.Get(4, "0")+table.Get(6, "0") != 0 {
		t.Error("something that the table lacks was found")
	}
}
