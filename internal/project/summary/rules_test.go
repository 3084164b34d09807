package summary_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/cli/style"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/project/migrate"
	"yarn2bun/internal/testbed/rulecase"
	"yarn2bun/pkg/model"
)

// TestRules shows what yarn2bun prints for each case. Its flags may be --fix, --dry-run, --strict and --json,
// and --again for the second of two runs.
func TestRules(t *testing.T) {
	rulecase.Each(t, func(t *testing.T, c *rulecase.Case) []txtar.File {
		flags := strings.Fields(c.Take("flags"))
		dir, registry := c.WriteWithRegistry(t)
		if slices.Contains(flags, "--again") {
			summarize(t, dir, flags)
		}
		lines := []string{strings.TrimSuffix(summarize(t, dir, flags), "\n")}
		text := rulecase.Text(lines, registry.URL, "$REGISTRY", "cd "+dir+" && ", "", filepath.ToSlash(dir)+"/", "")
		return []txtar.File{{Name: "want", Data: []byte(text)}}
	})
}

func summarize(t *testing.T, dir string, flags []string) string {
	has := func(flag string) bool { return slices.Contains(flags, flag) }
	options := pipeline.Options{Target: release.Current, Metadata: metadata.Options{Timeout: time.Minute}}
	project, err := pipeline.Open(dir, options, func([]*model.Warning) {})
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := project.Migrate(migrate.Request{Release: "1.5", Fix: has("--fix"), DryRun: has("--dry-run"), Strict: has("--strict")})
	if err != nil {
		t.Fatal(err)
	}
	if !has("--json") {
		var plain style.Painter
		return outcome.Summary.Text(outcome.Diff(), plain)
	}
	text, err := outcome.Summary.JSON()
	if err != nil {
		t.Fatal(err)
	}
	return text
}
