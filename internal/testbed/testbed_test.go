package testbed

import (
	"os"
	"path/filepath"
	"testing"

	"yarn2bun/pkg/model"
)

func TestMirrorDescribesEveryPackage(t *testing.T) {
	const packages = 200
	for _, dialect := range []model.Dialect{model.V1, model.Berry} {
		registry, files := NewRegistry(t), Synthetic(dialect, packages, 5)
		lockfile, err := registry.Mirror(files[len(files)-1])
		must(err)
		if len(registry.files) != packages {
			t.Errorf("%s: %d versions, want %d", dialect, len(registry.files), packages)
		}
		Contains(t, lockfile, "!example.com")
	}
}

func TestMirrorKeepsTheLockfilesFacts(t *testing.T) {
	registry := NewRegistry(t)
	lockfile, err := registry.Mirror(`
"alias@npm:@s/a@^1.0.0":
  version "1.2.0"
  resolved "https://example.com/npm/@s/a/-/a-1.2.0.tgz#0000000000000000000000000000000000000000"
  dependencies:
    "@s/b" "1 || 2"

g@team/g:
  version "1.0.0"
  resolved "git+https://example.com/team/g.git#0000000000000000000000000000000000000000"
`)
	must(err)
	Contains(t, lockfile, `"`+registry.URL+"/@s/a/-/a-1.2.0.tgz#", "git+https://example.com/team")
	Contains(t, string(registry.File("/@s/a/1.2.0")), `{"@s/b":"1 || 2"}`, `"sha1-AAAAAAAAAAAAAAAAAAAAAAAAAAA="`)
	Equal(t, "the git dependency", string(registry.File("/g/1.0.0")), "")
}

func TestTreeLooksUpwardsFromTheRealPath(t *testing.T) {
	p := &Project{Dir: t.TempDir()}
	WriteFiles(p.Dir,
		"package.json", `{"name":"root","version":"1.0.0","dependencies":{"a":"1","linked":"1"}}`,
		"node_modules/a/package.json", `{"name":"a","version":"1.0.0","dependencies":{"b":"2"},"devDependencies":{"c":"1"}}`,
		"node_modules/a/node_modules/b/package.json", `{"name":"b","version":"2.0.0","dependencies":{"absent":"1"}}`,
		"node_modules/b/package.json", `{"name":"b","version":"1.0.0"}`,
		"member/package.json", `{"name":"linked","version":"1.0.0","devDependencies":{"b":"1"}}`,
	)
	must(os.Symlink("../member", filepath.Join(p.Dir, "node_modules", "linked")))
	Equal(t, "the edges", Edges(p.Tree("member")), "a@1.0.0 > b = b@2.0.0\n"+
		"b@2.0.0 > absent = \n"+
		"linked@1.0.0 (workspace) > b = b@1.0.0\n"+
		"root@1.0.0 (workspace) > a = a@1.0.0\n"+
		"root@1.0.0 (workspace) > linked = linked@1.0.0 (workspace)\n")
}
