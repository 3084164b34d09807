package kinds

import (
	"cmp"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// moveSetting returns the text of a file afterwards, and the number of its items. The repository has a project of npm too.
func moveSetting(t *testing.T, name, text string) (string, int) {
	c := caseOf(map[string]string{name: text, "site/package.json": "{}", "site/package-lock.json": "{}"})
	c.dialect, c.target = model.Berry, release.V13
	moved := c.move(t)
	return cmp.Or(moved.after[name], text), len(moved.found.Todos)
}

func TestSettings(t *testing.T) {
	const same = ""
	for _, c := range []struct {
		file, text, want string
		todos            int
	}{
		{"package.json", `{"packageManager": "yarn@4.1.0+sha512.ab"}`, `{"packageManager": "bun@1.3.14"}`, 0},
		{"fixture/package.json", `{"packageManager": "yarn@4.1.0"}`, same, 0},
		{"package.json", `{"engines":{"yarn":"^1","npm":"use-yarn"}}`, `{"engines":{"bun":">=1.3.0","npm":"use-bun"}}`, 0},
		{"package.json", `{"engines": {"bun": "1", "yarn": "1"}}`, `{"engines": {"bun": "1"}}`, 0},
		{"package.json", `{"engines": {"yarn": "please-use-bun"}}`, same, 1},
		{"package.json", `{"volta": {"node": "22.0.0", "yarn": "1.22.0"}}`, `{"volta": {"node": "22.0.0"}}`, 0},
		{
			"package.json", `{"devEngines": {"packageManager": {"name": "yarn", "version": "4"}}}`,
			`{"devEngines": {"packageManager": {"name": "bun", "version": ">=1.3.0"}}}`, 0,
		},
		{".tool-versions", "ruby 3\r\nnodejs 22\r\nyarn 1.22.22 # a\r\n", "ruby 3\r\nnodejs 22\r\nbun 1.3.14 # a\r\n", 0},
		{".tool-versions", "yarn 1.22.22\nbun 1.3.0\n", "bun 1.3.0\n", 0},
		{".tool-versions", "nodejs 22\n", "bun 1.3.14\nnodejs 22\n", 0},
		{"mise.toml", "[tools]\nyarn = '4'\n[env]\na = 'a'\n", "[tools]\nbun = \"1.3.14\"\n[env]\na = 'a'\n", 0},
		{"lerna.json", `{"npmClient": "yarn", "npmClientArgs": ["-s"]}`, `{"npmClient": "bun", "npmClientArgs": ["-s"]}`, 1},
		{
			"turbo.json",
			`{"globalDependencies": ["yarn.lock", "site/a.lock"], "tasks": {"a": {"inputs": ["$TURBO_ROOT$/yarn.lock"]}}}`,
			`{"globalDependencies": ["bun.lock", "site/a.lock"], "tasks": {"a": {"inputs": ["$TURBO_ROOT$/bun.lock"]}}}`, 0,
		},
		{".gitignore", "node_modules\r\n/bun.lock\r\nbun.lockb\r\n", "node_modules\r\nbun.lockb\r\n", 0},
		{".gitignore", "a\nbun.lock*\n", "a\n", 0},
		{".gitignore", "*.lock\n!yarn.lock\n", "*.lock\n!bun.lock\n", 0},
		{".gitignore", "*.lock\n!bun.lock\n*.log\n", same, 0},
		{"nx.json", `{"cli": {"packageManager": "yarn"}}`, `{"cli": {"packageManager": "bun"}}`, 0},
		{
			".github/dependabot.yml",
			"updates:\n- package-ecosystem: 'npm' # ours\n  directory: /\n- {package-ecosystem: npm, directory: /site}\n",
			"updates:\n- package-ecosystem: 'bun' # ours\n  directory: /\n- {package-ecosystem: npm, directory: /site}\n", 1,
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
		got, todos := moveSetting(t, c.file, c.text)
		if got != c.want || todos != c.todos {
			t.Errorf("%s with %q: got %q and %d todos, want %q and %d", c.file, c.text, got, todos, c.want, c.todos)
		}
		if again, _ := moveSetting(t, c.file, got); again != got {
			t.Errorf("%s: a second run makes %q of %q", c.file, again, got)
		}
	}
}
