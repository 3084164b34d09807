package commands

import (
	"cmp"
	"os"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/cli/report"
	"yarn2bun/internal/cli/style"
	"yarn2bun/internal/pipeline"
)

// Buncheck compares a bun.lock with what Yarn locks.
func Buncheck() command.Command {
	return command.Command{
		Name:     "buncheck",
		Summary:  "compare a bun.lock with what Yarn locks",
		Argument: "[FILE]",
		Help: `Compares FILE, or bun.lock, with the stream on standard input.
Exits with 0 if they agree, 1 if they differ, and 2 if it cannot tell.

Example:
  ylparse yarn.lock | hoist | buncheck bun.lock`,
		Flags:   []cli.Flag{command.Switch("json", "print NDJSON"), command.RootFlag()},
		Failure: 2,
		Run:     runBuncheck,
	}
}

func runBuncheck(c *command.Context) error {
	s, err := c.Consume()
	if err != nil {
		return err
	}
	return printComparison(c, pipeline.New(s, pipeline.Options{}), cmp.Or(c.Args().First(), "bun.lock"))
}

// printComparison prints how the bun.lock at path differs from the run's result, and returns an Exit if it does.
func printComparison(c *command.Context, run *pipeline.Run, path string) error {
	result, err := run.Check(path)
	if err != nil {
		return err
	}
	text := report.Comparison(result, path, style.For(os.Stdout))
	if c.Bool("json") {
		text = result.NDJSON()
	}
	_, err = os.Stdout.WriteString(text)
	if len(result.Differences) > 0 {
		return command.Exit(1)
	}
	return err
}
