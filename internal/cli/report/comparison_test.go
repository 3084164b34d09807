package report

import (
	"fmt"
	"strings"
	"testing"

	"yarn2bun/internal/bun/check"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/cli/style"
)

func TestOneCauseIsOneMessage(t *testing.T) {
	report := &check.Report{Packages: 300, Dependencies: 1, Target: release.V13}
	add := func(d check.Difference) { report.Differences = append(report.Differences, d) }
	for i := range 7 {
		add(check.Difference{Kind: check.Refused, Cause: check.NoKey, Line: i + 1, Detail: fmt.Sprintf("p%d needs x", i)})
	}
	add(check.Difference{Kind: check.Refused, Cause: check.PatchFile, Detail: "a.patch is not a file"})
	for i := range 200 {
		add(check.Difference{Kind: check.Missing, Package: fmt.Sprintf("m@%d.0.0", i)})
	}
	const want = `refused  a required dependency has no entry (7)
         bun.lock:1: p0 needs x
         bun.lock:2: p1 needs x
         bun.lock:3: p2 needs x
         bun.lock:4: p3 needs x
         bun.lock:5: p4 needs x
         and 2 more like these; --json lists them all
refused  a patch in package.json is missing; restore it, or remove it from patchedDependencies (1)
         a.patch is not a file
missing  m@0.0.0 is not in bun.lock
missing  m@1.0.0 is not in bun.lock
missing  m@2.0.0 is not in bun.lock
missing  m@3.0.0 is not in bun.lock
missing  m@4.0.0 is not in bun.lock
         and 195 more like these; --json lists them all

bun.lock differs from yarn.lock, and Bun 1.3 would refuse it (300 packages, 1 edge): 8 refused, 200 missing
` + "`yarn2bun --force --bun 1.3` writes one that agrees.\n"
	var plain style.Painter
	if got := Comparison(report, "bun.lock", plain); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if lines := strings.Count(report.NDJSON(), "\n"); lines != len(report.Differences)+1 {
		t.Errorf("the JSON has %d lines for %d differences", lines, len(report.Differences))
	}
}
