package workspace

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// settingsWarnings returns the messages that the settings of a Berry project with these files cause.
func settingsWarnings(t *testing.T, files map[string]string) (messages []string) {
	t.Helper()
	dir := t.TempDir()
	t.Setenv("HOME", dir)
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	p, err := Scan(dir, model.Berry, 0)
	if err != nil {
		t.Fatal(err)
	}
	c, err := config.Read(dir, config.Options{Dialect: model.Berry})
	if err != nil {
		t.Fatal(err)
	}
	p.Settings(c)
	for _, w := range p.Warnings {
		messages = append(messages, w.Message)
	}
	return messages
}

func TestOnlyForeignPluginsAreReported(t *testing.T) {
	got := settingsWarnings(t, map[string]string{"package.json": "{}", ".yarnrc.yml": `nodeLinker: node-modules
plugins:
  - {path: .yarn/plugins/@yarnpkg/plugin-version.cjs, spec: "@yarnpkg/plugin-version"}
  - .yarn/plugins/@yarnpkg/plugin-workspace-tools.js
  - {path: .yarn/plugins/@yarnpkg/plugin-backstage.cjs, spec: "https://example.com/yarn-plugin"}
  - {path: .yarn/plugins/@yarnpkg/plugin-outdated.cjs, spec: "https://example.com/outdated.js"}
`})
	if len(got) != 1 || !strings.HasSuffix(got[0], "plugins: plugin-outdated") {
		t.Errorf("the warnings are %q", got)
	}
}

func TestHoistingLimitsAreReportedOnce(t *testing.T) {
	const limited = `{"installConfig": {"hoistingLimits": "workspaces"}}`
	got := settingsWarnings(t, map[string]string{
		"package.json": `{"workspaces": ["*"]}`, ".yarnrc.yml": "nodeLinker: node-modules\n",
		"a/package.json": limited, "b/package.json": limited,
	})
	if len(got) != 1 || !strings.Contains(got[0], "in 2 workspaces: a/package.json, b/package.json") {
		t.Errorf("the warnings are %q", got)
	}
}
