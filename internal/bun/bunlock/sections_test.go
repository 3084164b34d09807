package bunlock

import (
	"fmt"
	"strings"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/graph/keytree"
	"yarn2bun/pkg/model"
)

// An entry with a long path for its command takes more room than was expected.
func TestSectionsJoinInOrderWhateverTheirSize(t *testing.T) {
	const count = 700
	for _, long := range []int{-1, 0, 300, count - 1} {
		source := graph.Source{Workspaces: []*model.Workspace{{ID: model.RootID, Path: "."}}, Settings: &model.Settings{}}
		for i := range count {
			source.Entries = append(source.Entries, &graph.Entry{Kind: model.KindRegistry, Name: fmt.Sprintf("p%03d", i), Version: "1.0.0"})
		}
		g := graph.New(source)
		g.Layout, g.Keys = &model.Layout{}, keytree.New[graph.Held](count)
		var want strings.Builder
		for i, e := range source.Entries {
			pkg, bin := g.Package(e.Package), "a.js"
			if i == long {
				bin = strings.Repeat("a", 50_000)
			}
			g.Describe(pkg, &graph.Meta{Manifest: &model.Manifest{Bin: model.Bin{Path: bin}}})
			g.Keys.Add(g.Keys.Top, e.Name, graph.Held{Package: pkg})
			fmt.Fprintf(&want, "\n    %q: [%q, \"\", { \"bin\": %q }, \"\"],\n", e.Name, e.RecordID(), bin)
		}
		if !strings.HasSuffix(string(Print(g, release.Current)), `"packages": {`+want.String()+"  }\n}\n") {
			t.Errorf("the entries differ where number %d is long", long)
		}
	}
}
