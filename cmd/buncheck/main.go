// Command buncheck compares a bun.lock with what Yarn locks.
package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
)

func main() {
	command.Command{
		Name:     "buncheck",
		Summary:  "compare a bun.lock with what Yarn locks",
		Argument: "[FILE]",
		Help: `Compares FILE, or bun.lock, with the stream on standard input.
Exits with 0 if they agree, 1 if they differ, and 2 if it cannot tell.

Example:
  ylparse yarn.lock | hoist | buncheck bun.lock`,
		Flags:   []cli.Flag{command.Switch("json", "print NDJSON"), command.RootFlag()},
		Failure: 2,
		Run:     run,
	}.Main()
}

func run(c *command.Context) error {
	s, err := c.Consume()
	if err != nil {
		return err
	}
	return pipeline.New(s, pipeline.Options{}).Check(cmp.Or(c.Args().First(), "bun.lock"), c.Bool("json"))
}
