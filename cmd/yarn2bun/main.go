// Command yarn2bun converts a project's yarn.lock to a bun.lock.
package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/stream"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/internal/yarn/yarnlock"
)

func main() {
	command.Command{
		Name:     "yarn2bun",
		Summary:  "turn a project's yarn.lock into a bun.lock with the same versions",
		Argument: "[DIR]",
		Help: `Converts the project that DIR, or the current folder, belongs to. yarn.lock stays as it is.

Example:
  yarn2bun --fix && bun install --frozen-lockfile`,
		Flags: slices.Concat([]cli.Flag{
			command.Switch("fix", "make the edits to package.json and bunfig.toml that Bun needs"),
			command.Switch("force", "replace a bun.lock that differs"),
			command.Switch("dry-run", "write nothing"),
			command.Switch("check", "compare the existing bun.lock instead; exit 0 if it agrees, 1 if not, 2 on an error"),
			command.Switch("strict", "fail, and write nothing, if there is a warning"),
			command.Switch("json", "print JSON"),
			pipeline.TargetFlag(),
		}, pipeline.MetadataFlags()),
		Run: run,
	}.Main()
}

func run(c *command.Context) error {
	options, err := pipeline.ReadOptions(c)
	if err != nil {
		return err
	}
	if !c.Bool("check") {
		return migrate(c, options)
	} else if c.Bool("fix") || c.Bool("force") {
		return command.UsageError("--check writes nothing, so it does not go with --fix or --force")
	}
	err = compare(c, options)
	if _, isVerdict := errors.AsType[command.Exit](err); err != nil && !isVerdict && !command.IsClosedPipe(err) {
		c.Report(diag.List(err))
		return command.Exit(2)
	}
	return err
}

// A project is a stream that has been through hoist.
type project struct {
	*pipeline.Run
	stream *stream.Stream
	root   string
}

func load(c *command.Context, options pipeline.Options) (*project, error) {
	root, err := workspace.FindRoot(cmp.Or(c.Args().First(), "."))
	if err != nil {
		return nil, err
	}
	s := &stream.Stream{OnAdd: c.PrintWarning}
	if err := yarnlock.Start(s, filepath.Join(root, "yarn.lock"), root); err != nil {
		return nil, err
	}
	p := &project{pipeline.New(s, options), s, root}
	return p, p.Hoist()
}

func (p *project) lockfile() string { return filepath.Join(p.root, "bun.lock") }

func compare(c *command.Context, options pipeline.Options) error {
	p, err := load(c, options)
	if err != nil {
		return err
	}
	p.WarnOfEdits(false)
	if err := p.Check(p.lockfile(), c.Bool("json")); err != nil {
		return err
	}
	return p.strictness(c)
}
