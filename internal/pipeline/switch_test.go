package pipeline

import (
	"fmt"
	"testing"

	"yarn2bun/internal/project/migrate"
	"yarn2bun/internal/testbed"
)

// BenchmarkSwitchMembers shows that a move grows in proportion to the members, each of which has a node_modules.
func BenchmarkSwitchMembers(b *testing.B) {
	for _, count := range []int{200, 2000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			dir := b.TempDir()
			testbed.WriteFiles(dir, "package.json", `{"name": "root", "private": true, "workspaces": ["p/*"]}`,
				"yarn.lock", "# yarn lockfile v1\n", "node_modules/.yarn-integrity", "{}")
			for i := range count {
				manifest := fmt.Sprintf(`{"name": "m%d", "version": "1.0.0", "scripts": {"a": "yarn b", "b": "true"}}`, i)
				testbed.WriteFiles(dir, fmt.Sprintf("p/m%d/package.json", i), manifest, fmt.Sprintf("p/m%d/node_modules/x/index.js", i), "")
			}
			for b.Loop() {
				outcome, err := Switch{Dir: dir, Request: migrate.Request{DryRun: true}}.Run()
				if err != nil || outcome.Diff() == "" {
					b.Fatal("there is no diff:", err)
				}
			}
		})
	}
}
