package settings

import (
	"os"
	"path/filepath"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

func writeProject(t *testing.T, files map[string]string) string {
	t.Helper()
	root := t.TempDir()
	for name, text := range files {
		file := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

// move returns the text of a file after its uses, and the number of its todos.
func move(t *testing.T, name, text string) (string, int) {
	t.Helper()
	root := writeProject(t, map[string]string{name: text, "site/yarn.lock": ""})
	project, err := usage.Load(root, model.Berry, release.V13, []*model.Workspace{{Path: "."}})
	if err != nil {
		t.Fatal(err)
	}
	found := usage.Scan(project, Finder{})
	after, err := plan.Rewrite(text, found.Uses)
	if err != nil {
		t.Fatal(err)
	}
	return after, len(found.Todos)
}

func TestFinder(t *testing.T) {
	const same = ""
	for _, c := range []struct {
		file, text, want string
		todos            int
	}{
		{"package.json", `{"packageManager": "yarn@4.1.0+sha512.ab"}`, `{"packageManager": "bun@1.3.14"}`, 0},
		{"fixture/package.json", `{"packageManager": "yarn@4.1.0"}`, same, 0},
		{"package.json", `{"engines":{"yarn":"^1","npm":"use-yarn"}}`, `{"engines":{"bun":">=1.3.0","npm":"use-bun"}}`, 0},
		{"package.json", `{"engines": {"bun": "1", "yarn": "1"}}`, `{"engines": {"bun": "1"}}`, 0},
		{"package.json", `{"engines": {"yarn": "please-use-bun"}}`, same, 0},
		{"package.json", `{"volta": {"node": "22.0.0", "yarn": "1.22.0"}}`, `{"volta": {"node": "22.0.0"}}`, 0},
		{
			"package.json", `{"devEngines": {"packageManager": {"name": "yarn", "version": "4"}}}`,
			`{"devEngines": {"packageManager": {"name": "bun", "version": ">=1.3.0"}}}`, 0,
		},
		{".tool-versions", "nodejs 22\r\nyarn 1.22.22 # pinned\r\n", "nodejs 22\r\nbun 1.3.14 # pinned\r\n", 0},
		{".tool-versions", "yarn 1.22.22\nbun 1.3.0\n", "bun 1.3.0\n", 0},
		{".tool-versions", "nodejs 22\n", same, 0},
		{"mise.toml", "[tools]\nyarn = '4'\n[env]\nyarn = 'a'\n", "[tools]\nbun = \"1.3.14\"\n[env]\nyarn = 'a'\n", 0},
		{"lerna.json", `{"npmClient": "yarn", "npmClientArgs": ["-s"]}`, `{"npmClient": "bun", "npmClientArgs": ["-s"]}`, 1},
		{
			"turbo.json",
			`{"globalDependencies": ["yarn.lock", "site/yarn.lock"], "tasks": {"a": {"inputs": ["$TURBO_ROOT$/yarn.lock"]}}}`,
			`{"globalDependencies": ["bun.lock", "site/yarn.lock"], "tasks": {"a": {"inputs": ["$TURBO_ROOT$/bun.lock"]}}}`, 0,
		},
		{".gitignore", "node_modules\r\n/bun.lock\r\nbun.lockb\r\n", "node_modules\r\nbun.lockb\r\n", 0},
		{".gitignore", "bun.lock*\n", same, 1},
		{".gitignore", "*.lock\n!yarn.lock\n", "*.lock\n!bun.lock\n", 0},
		{".gitignore", "*.lock\n!bun.lock\n*.log\n", same, 0},
		{"nx.json", `{"cli": {"packageManager": "yarn"}}`, `{"cli": {"packageManager": "bun"}}`, 0},
		{
			".github/dependabot.yml",
			"updates:\n- package-ecosystem: 'npm' # ours\n  directory: /\n- {package-ecosystem: npm, directory: /site}\n",
			"updates:\n- package-ecosystem: 'bun' # ours\n  directory: /\n- {package-ecosystem: npm, directory: /site}\n", 0,
		},
		{".github/dependabot.yml", "updates:\n- package-ecosystem: npm\n  directories: [/, /site]\n", same, 1},
		{
			".vscode/settings.json",
			`{"typescript.tsdk": ".yarn/sdks/typescript/lib", "eslint.nodePath": ".yarn/sdks", "a": ".yarn/sdks/a"}`,
			`{"typescript.tsdk": "node_modules/typescript/lib"}`, 0,
		},
		{".vscode/extensions.json", `{"recommendations": ["arcanis.vscode-zipfs", "a"]}`, `{"recommendations": ["a"]}`, 0},
		{".vscode/launch.json", `{"configurations": [{"program": ".yarn/releases/yarn.cjs"}]}`, same, 1},
	} {
		if c.want == same {
			c.want = c.text
		}
		got, todos := move(t, c.file, c.text)
		if got != c.want || todos != c.todos {
			t.Errorf("%s with %q: got %q and %d todos, want %q and %d", c.file, c.text, got, todos, c.want, c.todos)
		}
		if again, _ := move(t, c.file, got); again != got {
			t.Errorf("%s: a second run makes %q of %q", c.file, again, got)
		}
	}
}
