package commands

import (
	"cmp"
	"errors"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/cli/style"
	"yarn2bun/internal/pipeline"
)

// Yarn2bun converts a project's yarn.lock to a bun.lock.
func Yarn2bun() command.Command {
	return command.Command{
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
			targetFlag(),
		}, metadataFlags()),
		Run: runYarn2bun,
	}
}

func runYarn2bun(c *command.Context) error {
	options, err := readOptions(c)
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

// migrate writes bun.lock and prints the summary.
func migrate(c *command.Context, options pipeline.Options) error {
	project, err := pipeline.Open(cmp.Or(c.Args().First(), "."), options, c.PrintWarnings)
	if err != nil {
		return err
	}
	outcome, err := project.Migrate(pipeline.Migration{
		Fix: c.Bool("fix"), Force: c.Bool("force"), DryRun: c.Bool("dry-run"), Strict: c.Bool("strict"),
	})
	if err != nil {
		return err
	}
	refusal := enforceStrict(c, project)
	err = printOutcome(c, outcome)
	return cmp.Or(refusal, err)
}

func printOutcome(c *command.Context, outcome *pipeline.Outcome) (err error) {
	var text string
	if c.Bool("json") {
		text, err = outcome.Summary.JSON()
	} else {
		text = outcome.Summary.Text(outcome.Diff(), style.For(os.Stdout))
	}
	if err == nil {
		_, err = os.Stdout.WriteString(text)
	}
	return err
}

// compare is --check.
func compare(c *command.Context, options pipeline.Options) error {
	project, err := pipeline.Open(cmp.Or(c.Args().First(), "."), options, c.PrintWarnings)
	if err != nil {
		return err
	}
	project.WarnOfEdits(false)
	if err := printComparison(c, project.Run, project.Lockfile()); err != nil {
		return err
	}
	return enforceStrict(c, project)
}

// enforceStrict reports the failure that --strict makes of warnings.
func enforceStrict(c *command.Context, project *pipeline.Project) error {
	count := project.WarningCount()
	if count == 0 || !c.Bool("strict") {
		return nil
	}
	cause := diag.Count(count, "warning") + " with --strict"
	c.Report(diag.Errors{{Cause: cause, Remedy: "docs/warnings.md says what to do about each"}})
	return command.Exit(1)
}
