package e2e

import (
	"regexp"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
)

// A run is a command that a document shows, with its output.
type run struct{ command, output string }

// shownRuns returns the console blocks of a document.
func shownRuns(t *testing.T, document string) []run {
	t.Helper()
	var runs []run
	for _, block := range regexp.MustCompile("(?s)```console\n\\$ (.*?)\n(.*?)```").FindAllStringSubmatch(source(t, document), -1) {
		runs = append(runs, run{command: block[1], output: block[2]})
	}
	if len(runs) == 0 {
		t.Fatalf("%s shows no run", document)
	}
	return runs
}

// copyExample copies the example to a folder of the project, without what a reader's own runs have left in it.
func copyExample(p *testbed.Project, folder string) {
	p.OK("mkdir -p " + folder + "; tar -C " + testbed.Checkout() + "/examples/monorepo" +
		" --exclude bun.lock --exclude node_modules --exclude .yarn -cf - . | tar -C " + folder + " -xf -")
}

// publishLockedVersions gives the registry an empty package for each version that the example has locked.
func publishLockedVersions(t *testing.T, registry *testbed.Registry) {
	resolution := regexp.MustCompile(`resolution: "(.*)@npm:(.*)"`)
	for _, match := range resolution.FindAllStringSubmatch(source(t, "examples/monorepo/yarn.lock"), -1) {
		registry.Add(match[1] + "@" + match[2])
	}
}

// In the README, a line with only "..." stands for one or more lines that are left out.
func TestRunInTheREADME(t *testing.T) {
	p := start(t)
	publishLockedVersions(t, p.Registry)
	copyExample(p, "examples/monorepo")
	p.OK("echo 'yarn build' > not-of-the-example.sh") // as this repository has many
	p.OK("git init -q; git add --all; git commit -q -m example")
	p.Env = append(p.Env, "YARN_NPM_REGISTRY_SERVER="+p.Registry.URL)

	for _, shown := range shownRuns(t, "README.md") {
		got := p.OK(strings.Replace(shown.command, "go run ./cmd/", "", 1) + " 2>&1").Out
		pattern := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllLiteralString(regexp.QuoteMeta(shown.output), `(?:.*\n)+`)
		if !regexp.MustCompile(`\A` + pattern + `\z`).MatchString(got) {
			t.Errorf("%s prints\n%s\nand the README shows\n%s", shown.command, got, shown.output)
		}
	}
	testbed.Equal(t, "the changed files", p.OK("git status --porcelain").Out, "")
}

// This is the one test that uses the default registry, for about thirty small packages.
func TestExampleOnTheDefaultRegistry(t *testing.T) {
	p := start(t)
	p.OpenFence()
	copyExample(p, ".")
	for _, recipe := range shownRuns(t, "docs/records.md") {
		testbed.Equal(t, recipe.command, p.OK(recipe.command).Out, recipe.output)
	}

	p.OK("yarn2bun --switch; yarn2bun --check; actionlint .github/workflows/ci.yml")
	testbed.Contains(t, p.Read("bun.lock"), `"react": ["react@18.3.1", "", {`, "sha512-", "!://")
	if err := p.BunInstall(testbed.Bun15); err != nil {
		t.Fatal(err)
	}
	p.Write("../home/bin/yarn", "#!/bin/sh\necho yarn was called >&2\nexit 1\n")
	p.OK("PATH=~/bin:$PATH; bun run build")
	testbed.Contains(t, p.Read("packages/app/dist/index.html"), "React 18.3.1")
	testbed.Contains(t, p.Read("packages/legacy/dist/index.html"), "React 17.0.2")
}
