package commands

import (
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/pipeline/stream"
)

// Hoist binds a stream's dependencies as Yarn does, and places its packages as Bun does.
func Hoist() command.Command {
	return command.Command{
		Name:    "hoist",
		Summary: "bind dependencies as Yarn does, then place packages as Bun does",
		Help: `Adds edge and key records. Runs wsscan and pkgmeta if the stream needs them.

Example:
  ylparse yarn.lock | hoist | bunemit > bun.lock`,
		Flags: append(metadataFlags(), targetFlag(), strategyFlag(), command.RootFlag()),
		Run:   runHoist,
	}
}

func runHoist(c *command.Context) error {
	options, err := readOptions(c)
	if err != nil {
		return err
	}
	return c.Filter(pipeline.FromHoist, func(s *stream.Stream) error { return pipeline.New(s, options).Hoist() })
}
