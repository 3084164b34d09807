package settings

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/project/decide/tools"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

var update = flag.Bool("update", false, "write the tables of docs/settings.md")

func needRow(t *testing.T, rows []Row, keys []string, atLeast int) {
	t.Helper()
	if len(keys) < atLeast {
		t.Fatalf("found only %d keys, and expected at least %d", len(keys), atLeast)
	}
	for _, key := range keys {
		if !slices.ContainsFunc(rows, func(r Row) bool { return r.Has(key) }) {
			t.Errorf("no row has %s", key)
		}
	}
}

func runYarn(t *testing.T, name string, arguments ...string) string {
	t.Helper()
	yarn := exec.Command(filepath.Join(testbed.Tools(t), "bin", name), arguments...)
	yarn.Dir = writeProject(t, map[string]string{"package.json": "{}", "yarn.lock": ""})
	yarn.Env = append(os.Environ(), "YARN_ENABLE_TELEMETRY=0")
	output, err := yarn.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, output)
	}
	return string(output)
}

// submatches returns the first group of each match in a file of the installed tools.
func submatches(t *testing.T, pattern, file string) []string {
	t.Helper()
	source, err := os.ReadFile(filepath.Join(testbed.Tools(t), "node_modules", file))
	if err != nil {
		t.Fatal(err)
	}
	return groups(pattern, string(source))
}

func groups(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestEachSettingOfBerryHasARow(t *testing.T) {
	for _, name := range []string{"yarn2", "yarn3", "yarn4"} {
		var keys []string
		for line := range strings.Lines(runYarn(t, name, "config", "--json")) {
			var setting struct{ Key string }
			if err := json.Unmarshal([]byte(line), &setting); err != nil {
				t.Fatal(err)
			}
			keys = append(keys, setting.Key)
		}
		needRow(t, Rows(model.Berry), keys, 60)
	}
}

func TestEachSettingOfYarn1HasARow(t *testing.T) {
	needRow(t, Rows(model.V1), submatches(t, `get\w*Option\((?:[\w.]+, )?'([^']+)'`, "yarn1/lib/cli.js"), 50)
	help := regexp.MustCompile(`.*(DEPRECATED|--help|--version).*`).ReplaceAllString(runYarn(t, "yarn1", "install", "--help"), "")
	needRow(t, Rows(model.V1), groups(` --([a-z-]+)`, help), 40)
}

func TestEachFieldOfBerryHasARow(t *testing.T) {
	fields := submatches(t, `\bdata\.(\w+)`, "@yarnpkg/core/lib/Manifest.js")
	fields = slices.DeleteFunc(fields, func(field string) bool {
		return field == "publishConfig" || field == "installConfig" || field == "dependenciesMeta"
	})
	needRow(t, Fields(), fields, 20)
	needRow(t, Fields(), submatches(t, `\b((?:publishConfig|installConfig)\.\w+)`, "yarn4/bin/yarn.js"), 15)
}

func table(head string, rows []string) string {
	return head + "\n" + strings.Repeat("| --- ", strings.Count(head, "|")-1) + "|\n" + strings.Join(rows, "\n") + "\n"
}

func code(words string) string { return "`" + strings.Join(strings.Fields(words), "`, `") + "`" }

func tableOf(rows []Row) string {
	var lines []string
	for _, r := range rows {
		fate := string(r.Fate)
		if r.When != "" {
			fate += " if " + r.When
		}
		lines = append(lines, fmt.Sprintf("| %s | %s | %s |", code(r.Keys), fate, r.Note))
	}
	return table("| Name | Is | Result, advice or reason |", lines)
}

func tableOfTools() string {
	conditions := map[tools.Condition]string{
		tools.NamesYarn: "that file chooses Yarn", tools.NewFormat: "bun.lock has `lockfileVersion` 3",
		tools.UpdatesNewFormat: "an entry there covers a bun.lock with `lockfileVersion` 3",
		tools.HasBunfig:        "it has a bunfig.toml", tools.HasHooks: "it has hooks", tools.PerPackage: "that changes a package",
	}
	var lines []string
	for _, r := range tools.Rows() {
		var when []string
		if file, _, _ := strings.Cut(r.Files, " "); file != "" {
			when = append(when, "the project has "+file)
		}
		if r.Subcommand != "" {
			when = append(when, "the project runs `"+r.Subcommand+"`")
		}
		if r.If != tools.Always {
			when = append(when, conditions[r.If])
		}
		versions := "all"
		if r.Versions != "" && r.Versions != "*" {
			versions = "`" + strings.ReplaceAll(r.Versions, "-0", "") + "`"
		}
		if len(when) == 0 {
			when = []string{"it is declared"}
		}
		lines = append(lines, fmt.Sprintf("| %s | %s | %s | %s |", r.Tool, versions, r.Fails, strings.Join(when, ", and ")))
	}
	return table("| Tool | Versions | With Bun it | Listed if |", lines)
}

// The first table below each of these headings comes from the rows. `go test -update` writes them.
func TestDocsHaveTheRows(t *testing.T) {
	file := filepath.Join(testbed.Checkout(), "docs", "settings.md")
	content, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(content), "\r\n", "\n")
	for heading, want := range map[string]string{
		"## Tools and services": tableOfTools(), "### .yarnrc.yml": tableOf(Rows(model.Berry)),
		"### .yarnrc and .npmrc": tableOf(Rows(model.V1)), "### package.json": tableOf(Fields()),
	} {
		at := regexp.MustCompile(`\n` + regexp.QuoteMeta(heading) + `\n(?s:.*?)\n((?:\|.*\n)+)`).FindStringSubmatchIndex(text)
		switch {
		case at == nil:
			t.Errorf("there is no table below %q", heading)
		case *update:
			text = text[:at[2]] + want + text[at[3]:]
		case text[at[2]:at[3]] != want:
			t.Errorf("the table below %q is out of date; `go test -update` writes this:\n%s", heading, want)
		}
	}
	if *update {
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
