package pipeline

import (
	"os"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/check"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/cli/style"
)

// Check is buncheck. It prints how the bun.lock at path differs from the stream, and returns an Exit if it does.
func (r *Run) Check(path string, asJSON bool) error {
	placed, err := r.s.Placed()
	if err != nil {
		return err
	}
	theirs, err := bunlock.Read(path)
	if err != nil {
		return err
	}
	report := check.Compare(placed, theirs)
	text := report.Text(path, style.For(os.Stdout))
	if asJSON {
		text = report.NDJSON()
	}
	if _, err = os.Stdout.WriteString(text); len(report.Differences) > 0 {
		return command.Exit(1)
	}
	return err
}
