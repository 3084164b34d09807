package commands

import (
	"bufio"
	"cmp"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/pkg/model"
)

// Wsscan adds a project's workspaces and settings to a stream.
func Wsscan() command.Command {
	return command.Command{
		Name:     "wsscan",
		Summary:  "add a project's workspaces and settings to a stream of records",
		Argument: "[DIR]",
		Help: `Reads the project in DIR, or the one that the stream names.
Without a stream on standard input it starts its own.

Examples:
  ylparse yarn.lock | wsscan | pkgmeta | hoist | bunemit > bun.lock
  wsscan . | jq -r 'select(.type == "workspace").name'`,
		Flags: []cli.Flag{command.RootFlag(), registryFlag(), relocateFlag()},
		Run:   runWsscan,
	}
}

func runWsscan(c *command.Context) error { return runScan(c, pipeline.FromScan, (*pipeline.Run).Scan) }

// runScan runs a stage that reads the project, on the stream from stdin or else on a new one.
// isOwn tells the records that the stage replaces.
func runScan(c *command.Context, isOwn func(model.Record) bool, stage func(*pipeline.Run) error) error {
	options, err := readOptions(c)
	if err != nil {
		return err
	}
	c.Root = cmp.Or(c.Args().First(), c.Root)
	scan := func(s *stream.Stream) error { return stage(pipeline.New(s, options)) }
	if hasStream(c) {
		return c.Filter(isOwn, scan)
	}
	return c.Produce(func(s *stream.Stream) error {
		s.Start(&model.Begin{Format: model.Format, Root: filepath.ToSlash(cmp.Or(c.Root, "."))}, nil)
		return scan(s)
	})
}

// hasStream reports whether stdin has input. An empty pipe counts unless a
// folder is named, because that is what a failed ylparse leaves.
func hasStream(c *command.Context) bool {
	info, err := os.Stdin.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice != 0 {
		return false
	}
	in := bufio.NewReader(c.Stdin)
	c.Stdin = in
	_, err = in.Peek(1)
	return err == nil || c.Root == "" && info.Mode()&os.ModeNamedPipe != 0
}
