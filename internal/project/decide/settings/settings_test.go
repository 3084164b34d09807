package settings

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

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

func TestCarry(t *testing.T) {
	const v1, yarn3, yarn418 = 1, 6, 10
	for _, c := range []struct {
		format     int
		target     release.Target
		file, text string
		// want has "allowed" or "forbidden" for install scripts, the options, and "todo" for each of those.
		want string
	}{
		{v1, "", ".yarnrc", `save-prefix ""`, "allowed exact=true"},
		{v1, "", ".yarnrc", `save-prefix "~"`, "allowed todo"},
		{v1, "", ".npmrc", "save-exact=true", "allowed exact=true"},
		{v1, "", ".yarnrc", "--install.ignore-scripts true", "forbidden ignoreScripts=true"},
		{v1, "", ".yarnrc", "ignore-optional true\nyarn-offline-mirror ./m", "allowed optional=false todo"},
		{v1, "", ".npmrc", "ignore-scripts=true", "allowed ignoreScripts=false"},
		{v1, release.V13, ".npmrc", "ignore-scripts=true", "allowed todo"},
		{v1, "", ".npmrc", "node-linker=isolated\nomit=dev\nfund=false", `allowed linker="hoisted" dev=true`},
		{v1, release.V13, ".npmrc", "install-strategy=linked", "allowed todo"},
		{v1, "", ".yarnrc", "--add.exact true\nchild-concurrency 1\nscript-shell /bin/bash", "allowed exact=true concurrentScripts=1"},
		{v1, "", ".yarnrc", "enableTelemetry 0", "allowed"},
		{v1, "", ".yarnrc", "--install.surprise true\nenv:\n  A b", "allowed todo todo"},
		{v1, "", ".yarnclean", "test\n*.md\n@s/a\n@s/absent", "allowed todo"},
		{yarn3, "", ".env.yarn", "A=b", "allowed todo"},
		{yarn3, "", ".yarnrc.yml", "supportedArchitectures: {os: [current, win32]}", "allowed todo"},
		{yarn3, "", ".yarnrc.yml", "supportedArchitectures: {os: [current]}\nenableImmutableInstalls: false", "allowed"},
		{yarn3, "", ".yarnrc.yml", "npmAuditIgnoreAdvisories: ['1']\nsurprise: 1", "allowed todo"},
		{yarn3, "", ".yarnrc.yml", "", "allowed"},
		{yarn3, "", ".yarnrc.yml", "enableScripts: false\nenableHardenedMode: true", "forbidden todo"},
		{yarn418, "", ".yarnrc.yml", "", "forbidden minimumReleaseAge=86400"},
		{yarn418, "", "bunfig.toml", "install.minimumReleaseAge = 5", "forbidden"},
		{yarn418, "", ".yarnrc.yml", "enableScripts: true\nnpmMinimalAgeGate: 0", "allowed"},
		{yarn418, "", ".yarnrc.yml", "npmMinimalAgeGate: 90", "forbidden minimumReleaseAge=5400"},
		{yarn418, "", ".yarnrc.yml", "npmMinimalAgeGate: soon", "forbidden todo"},
		{yarn418, release.V12, ".yarnrc.yml", "npmMinimalAgeGate: 1w", "forbidden todo"},
		{
			yarn418, "", ".yarnrc.yml", "npmMinimalAgeGate: 1.5h\nnpmPreapprovedPackages: [z, '@s/*', b@1.0.0]",
			`forbidden minimumReleaseAge=5400 minimumReleaseAgeExcludes=["@s/a", "b@1.0.0", "z"]`,
		},
	} {
		yarn := Project{
			Root: writeProject(t, map[string]string{c.file: c.text}), Dialect: model.Berry, LockfileFormat: c.format,
			Target: release.Current, Locked: map[string][]*model.Entry{"@s/a": {{Manifest: model.Manifest{OS: []string{"linux"}}}}, "b": nil},
		}
		if c.format == v1 {
			yarn.Dialect = model.V1
		}
		if c.target != "" {
			yarn.Target = c.target
		}
		var err error
		if yarn.Config, err = config.Read(yarn.Root, config.Options{Dialect: yarn.Dialect}); err != nil {
			t.Fatal(err)
		}
		var found finding.Set
		Carry(yarn, &found)

		got := "forbidden"
		if found.Permits[0].Allowed {
			got = "allowed"
		}
		for _, option := range found.Options {
			got += " " + option.Name + "=" + option.Value
		}
		if got += strings.Repeat(" todo", len(found.Todos)); got != c.want {
			t.Errorf("%s with %q: got %q, want %q", c.file, c.text, got, c.want)
		}
	}
}
