package undeclared

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// A layout has version 1.0.0 of every name at the top, unless 2.0.0 is declared. A peer wants 2.0.0 of "host".
type layout struct {
	declared []Declaration
	hasPeer  bool
}

func (l layout) In(w *model.Workspace, name string) (Package, bool) {
	if slices.ContainsFunc(l.declared, func(d Declaration) bool { return d.Workspace == w && d.Name == name }) {
		return Package{Name: name, Version: "2.0.0"}, true
	}
	return Package{Name: name, Version: "1.0.0"}, w.Path == "."
}

func (layout) Copies(name string) []Package {
	return []Package{{name, "1.0.0", []string{"1.0.0"}}, {name, "2.0.0", []string{"*", "^2.0.0"}}}
}

func (layout) Provider(*model.Workspace, string) string { return "" }

func (l layout) UnmetPeers() []Peer {
	if host, _ := l.In(root, "host"); !l.hasPeer || host.Version == "2.0.0" {
		return nil
	}
	return []Peer{{Name: "host", Range: semver.ParseRange("2"), MetInYarn: true, Workspace: root, Dev: true}}
}

var (
	root   = &model.Workspace{Path: ".", Manifest: model.Manifest{Dependencies: model.Pairs{{Name: "own", Value: "2"}}}}
	first  = &model.Workspace{Path: "m", Manifest: model.Manifest{PeerDependencies: model.Pairs{{Name: "peer", Value: "2"}}}}
	second = &model.Workspace{Path: "n"}
)

// install writes a project in which Yarn has put packages at the top.
func install(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	files := map[string]string{
		"node_modules/.yarn-integrity": "", "node_modules/.bin/run": "", "node_modules/typed/index.d.ts": "",
		"site/yarn.lock": "", "fixture/package.json": `{"dependencies": {"a": "1"}}`,
	}
	versions := map[string]string{"same": "1.0.0", "stale": "3.0.0"}
	for _, name := range []string{"a", "own", "peer", "same", "stale", "tool", "typed", "@types/a", "@types/typed", "@types/node"} {
		version, bin := "2.0.0", "{}"
		if versions[name] != "" {
			version = versions[name]
		}
		if name == "tool" {
			bin = `{"run": "cli.js"}`
		}
		files["node_modules/"+name+"/package.json"] = fmt.Sprintf(`{"name": %q, "version": %q, "bin": %s}`, name, version, bin)
	}
	for name, text := range files {
		file := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func declare(dir string, hasPeer bool, needs ...*model.Need) (declared []string, result Result) {
	place := func(declared []Declaration) (Layout, error) { return layout{declared, hasPeer}, nil }
	project := Project{Root: dir, Workspaces: []*model.Workspace{root, first, second}, Needs: needs, Place: place}
	result = Declare(project, layout{hasPeer: hasPeer})
	for _, d := range result.Declarations {
		declared = append(declared, d.Workspace.Path+" "+d.Field()+" "+d.Name)
	}
	return declared, result
}

func shipped(name, folder string) *model.Need {
	return &model.Need{Kind: model.NeedImport, Name: name, Folder: folder}
}

func dev(kind model.NeedKind, name, folder string) *model.Need {
	return &model.Need{Kind: kind, Name: name, Folder: folder, Dev: true}
}

func TestDeclare(t *testing.T) {
	dir := install(t)
	for name, c := range map[string]struct {
		needs []*model.Need
		want  []string
		todos int
	}{
		"what is declared, the same or absent stays": {
			needs: []*model.Need{shipped("own", "."), shipped("same", "."), shipped("absent", "."), shipped("a", "../out")},
		},
		"a folder with its own dependencies is not ours": {needs: []*model.Need{shipped("a", "site"), shipped("a", "fixture")}},
		"shipped code outranks a test": {
			needs: []*model.Need{dev(model.NeedImport, "a", "m"), shipped("a", "m/lib")},
			want:  []string{"m dependencies a"},
		},
		"a peer is for development": {needs: []*model.Need{shipped("peer", "m")}, want: []string{"m devDependencies peer"}},
		"the root serves a member's tests": {
			needs: []*model.Need{dev(model.NeedImport, "a", "m"), shipped("a", "n"), dev(model.NeedImport, "a", ".")},
			want:  []string{". devDependencies a", "n dependencies a"},
		},
		"members share their types": {
			needs: []*model.Need{dev(model.NeedTypes, "@types/node", "m"), dev(model.NeedTypes, "@types/node", "n")},
			want:  []string{". devDependencies @types/node"},
		},
		"a package with its own types needs no others": {
			needs: []*model.Need{dev(model.NeedTypes, "a", "m"), dev(model.NeedTypes, "typed", "m")},
			want:  []string{"m devDependencies @types/a"},
		},
		"a command leads to its package": {
			needs: []*model.Need{dev(model.NeedCommand, "run", "."), dev(model.NeedCommand, "echo", ".")},
			want:  []string{". devDependencies tool"},
		},
		"a version that is not locked is left": {needs: []*model.Need{shipped("stale", ".")}, todos: 1},
	} {
		got, result := declare(dir, false, c.needs...)
		if !slices.Equal(got, c.want) || len(result.Todos) != c.todos {
			t.Errorf("%s: got %q and %d todos, want %q and %d", name, got, len(result.Todos), c.want, c.todos)
		}
	}
}

func TestWithoutNodeModules(t *testing.T) {
	got, result := declare(t.TempDir(), true, shipped("a", "."))
	if want := []string{". devDependencies host"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want only the peer: %q", got, want)
	}
	if result.Skipped != notInstalled || len(result.Todos) != 1 {
		t.Errorf("got the reason %q and %d todos, want %q and 1", result.Skipped, len(result.Todos), notInstalled)
	}
}

func TestRangeFor(t *testing.T) {
	s := &declarer{Project: Project{Workspaces: []*model.Workspace{root}}}
	for _, c := range []struct {
		name   string
		ranges []string
		want   string
	}{
		{"a", []string{"*", "^2.0.0", "^2.1.0", "1 || 2"}, "^2.1.0"},
		{"a", []string{"^2.1.0", "2.1.0"}, "2.1.0"},
		{"a", []string{"*", ">=1"}, "2.1.0"},
		{"own", []string{"2.1.0", "2"}, "2"},
		{"a", []string{"file:./a"}, ""},
	} {
		if got, _ := s.rangeFor(c.name, Package{Version: "2.1.0", Ranges: c.ranges}); got != c.want {
			t.Errorf("%q gives %q, want %q", c.ranges, got, c.want)
		}
	}
}
