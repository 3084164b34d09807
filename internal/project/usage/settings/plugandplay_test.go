package settings

import (
	"slices"
	"testing"

	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

func TestPlugAndPlay(t *testing.T) {
	files := map[string]string{
		"package.json":          `{"scripts": {"test": "mocha --require @babel/register"}}`,
		"tsconfig.json":         `{"files": [], "references": [{"path": "m"}]}`,
		"base/tsconfig.json":    `{"compilerOptions": {}}`,
		"e2e/a.ts":              "",
		"e2e/tsconfig.json":     `{"extends": "../base/tsconfig.json"}`,
		"m/tsconfig.json":       "{\r\n  \"compilerOptions\": {\r\n    // c\r\n    \"a\": 1\r\n  },\r\n  \"include\": [\"src\"]\r\n}",
		"m/tsconfig.build.json": `{"extends": "./tsconfig.json", "include": ["src"]}`,
		"m/tsconfig.test.json":  `{"compilerOptions": {"types": ["jest"]}, "include": ["test"]}`,
		"m/tsconfig.web.json":   `{"extends": "from-registry", "include": ["web"]}`,
		"site/yarn.lock":        "",
		"site/tsconfig.json":    `{"include": ["src"]}`,
	}
	want := map[string]string{
		"e2e/tsconfig.json": `{"compilerOptions": { "types": ["node"] }, "extends": "../base/tsconfig.json"}`,
		"m/tsconfig.json": "{\r\n  \"compilerOptions\": {\r\n    \"types\": [],\r\n    // c\r\n    \"a\": 1\r\n  },\r\n" +
			"  \"include\": [\"src\"]\r\n}",
	}
	root := &model.Workspace{Path: "."}
	root.DevDependencies = model.Pairs{{Name: "@babel/register"}, {Name: "@types/node"}}
	project, err := usage.Load(writeProject(t, files), model.Berry, "", []*model.Workspace{root, {Path: "m"}})
	if err != nil {
		t.Fatal(err)
	}
	found := usage.Scan(project, PlugAndPlay{isInUse: true, loadsAllTypes: true})

	for _, use := range found.Uses {
		if got, err := plan.Rewrite(files[use.File], []*model.Use{use}); got != want[use.File] || err != nil {
			t.Errorf("%s becomes %q, %v; want %q", use.File, got, err, want[use.File])
		}
	}
	var left []string
	for _, todo := range found.Todos {
		left = append(left, todo.File)
	}
	if wantLeft := []string{"m/tsconfig.web.json", "package.json"}; len(found.Uses) != len(want) || !slices.Equal(left, wantLeft) {
		t.Errorf("got %d uses and todos in %q, want %d and %q", len(found.Uses), left, len(want), wantLeft)
	}
}
