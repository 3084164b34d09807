// Command pkgmeta adds what Yarn does not record about packages to a stream.
package main

import (
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

func main() {
	command.Command{
		Name:    "pkgmeta",
		Summary: "add packages' commands, platforms, peers and hashes to a stream of records",
		Help: `Asks each package's registry once, and caches the answer. Runs wsscan if the stream needs it.

Example:
  ylparse yarn.lock | pkgmeta --offline | hoist | bunemit > bun.lock`,
		Flags: append(pipeline.MetadataFlags(), command.RootFlag()),
		Run:   run,
	}.Main()
}

func run(c *command.Context) error {
	options, err := pipeline.ReadOptions(c)
	if err != nil {
		return err
	}
	return c.Filter(func(model.Record) bool { return false }, func(s *stream.Stream) error { return pipeline.New(s, options).Describe() })
}
