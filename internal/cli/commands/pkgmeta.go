package commands

import (
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/pkg/model"
)

// Pkgmeta adds what Yarn does not record about packages to a stream.
func Pkgmeta() command.Command {
	return command.Command{
		Name:    "pkgmeta",
		Summary: "add packages' commands, platforms, peers and hashes to a stream of records",
		Help: `Asks each package's registry once, and caches the answer. Runs wsscan if the stream needs it.

Example:
  ylparse yarn.lock | pkgmeta --offline | hoist | bunemit > bun.lock`,
		Flags: append(metadataFlags(), command.RootFlag()),
		Run:   runPkgmeta,
	}
}

func runPkgmeta(c *command.Context) error {
	options, err := readOptions(c)
	if err != nil {
		return err
	}
	return c.Filter(func(model.Record) bool { return false }, func(s *stream.Stream) error { return pipeline.New(s, options).Describe() })
}
