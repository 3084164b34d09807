package commands

import (
	"github.com/urfave/cli/v2"

	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/pipeline/stream"
)

// Ylparse turns a yarn.lock into a stream of records.
func Ylparse() command.Command {
	return command.Command{
		Name:     "ylparse",
		Summary:  "parse a Yarn v1 or Berry lockfile into NDJSON records",
		Argument: "[FILE]",
		Help: `Reads FILE, or standard input if FILE is "-" or absent.

Example:
  ylparse yarn.lock | hoist | bunemit > bun.lock`,
		Flags: []cli.Flag{command.RootFlag(), relocateFlag()},
		Run:   runYlparse,
	}
}

func runYlparse(c *command.Context) error {
	options, err := readOptions(c)
	if err != nil {
		return err
	}
	path := c.Args().First()
	switch path {
	case "":
		if err := command.NeedStdin("name the lockfile, as in `ylparse yarn.lock`"); err != nil {
			return err
		}
	case "-":
		path = ""
	}
	return c.Produce(func(s *stream.Stream) error { return pipeline.New(s, options).Parse(path, c.Root) })
}
