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
	"yarn2bun/pkg/model"
)

// Yarn2bun converts a project's yarn.lock to a bun.lock.
func Yarn2bun() command.Command {
	return command.Command{
		Name:     "yarn2bun",
		Summary:  "turn a project's yarn.lock into a bun.lock with the same versions",
		Argument: "[DIR]",
		Help: `Converts the project that DIR, or the current folder, belongs to. yarn.lock stays as it is.

Examples:
  yarn2bun --switch --dry-run
  yarn2bun --fix && bun install --frozen-lockfile`,
		Flags: slices.Concat([]cli.Flag{
			command.Switch("fix", "make the edits to package.json and bunfig.toml that Bun needs"),
			command.Switch("switch", "do what --fix does, and move scripts, hooks, CI, images and settings from Yarn to Bun"),
			&cli.StringFlag{Name: "uses", Usage: "with --switch, act on the records of usescan in `FILE`, or - for standard input"},
			command.Switch("force", "replace a bun.lock that differs"),
			command.Switch("dry-run", "write nothing"),
			command.Switch("check", "compare the existing bun.lock instead; exit 0 if it agrees, 1 if not, 2 on an error"),
			command.Switch("strict", "fail, and write nothing, if there is a warning or something left for you"),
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
	switch {
	case c.IsSet("uses") && !c.Bool("switch"):
		return command.UsageError("--uses goes only with --switch")
	case !c.Bool("check"):
		return migrate(c, options)
	case c.Bool("fix") || c.Bool("force"):
		return command.UsageError("--check writes nothing, so it does not go with --fix or --force")
	case c.Bool("switch"):
		return command.UsageError("--check writes nothing, so it does not go with --switch")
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
	project, err := open(c, options)
	if err != nil {
		return err
	}
	outcome, err := project.Migrate(pipeline.Migration{
		Fix: c.Bool("fix"), Force: c.Bool("force"), DryRun: c.Bool("dry-run"), Strict: c.Bool("strict"),
	})
	if err != nil {
		return err
	}
	refusal := enforceStrict(c, outcome.Summary.Objections())
	err = printOutcome(c, outcome)
	return cmp.Or(refusal, err)
}

// open converts the project in memory, for --switch if that is set.
func open(c *command.Context, options pipeline.Options) (*pipeline.Project, error) {
	dir := cmp.Or(c.Args().First(), ".")
	if !c.Bool("switch") {
		return pipeline.Open(dir, options, c.PrintWarnings)
	}
	findings, err := readFindings(c)
	if err != nil {
		return nil, err
	}
	return pipeline.OpenToSwitch(dir, options, findings, c.PrintWarnings)
}

// readFindings returns the records that --uses names, or nil without that flag.
func readFindings(c *command.Context) ([]model.Record, error) {
	if !c.IsSet("uses") {
		return nil, nil
	}
	name := c.String("uses")
	if name == "-" {
		if err := command.NeedStdin("pipe the output of usescan into this command"); err != nil {
			return nil, err
		}
		return pipeline.ReadFindings(c.Stdin, "stdin")
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, diag.Errorf(model.Source{File: name}, "name a file with the output of usescan", "%s", diag.Reason(err))
	}
	defer file.Close()
	return pipeline.ReadFindings(file, name)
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
	if count := project.WarningCount(); count > 0 {
		return enforceStrict(c, diag.Count(count, "warning"))
	}
	return nil
}

// enforceStrict reports the failure that --strict makes of objections, which is a count such as "2 warnings".
func enforceStrict(c *command.Context, objections string) error {
	if objections == "" || !c.Bool("strict") {
		return nil
	}
	cause := objections + " with --strict"
	c.Report(diag.Errors{{Cause: cause, Remedy: "docs/warnings.md says what to do about each"}})
	return command.Exit(1)
}
