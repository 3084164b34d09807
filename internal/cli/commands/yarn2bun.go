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
	"yarn2bun/internal/project/migrate"
	"yarn2bun/internal/project/summary"
	"yarn2bun/pkg/model"
)

// Yarn2bun converts a project's yarn.lock to a bun.lock.
func Yarn2bun() command.Command {
	return command.Command{
		Name:     "yarn2bun",
		Summary:  "turn a project's yarn.lock into a bun.lock with the same versions",
		Argument: "[DIR]",
		Help: `Converts the project that DIR, or the current folder, belongs to. yarn.lock stays, unless --install removes it.

Examples:
  yarn2bun --switch --dry-run
  yarn2bun --switch --verify test --install
  yarn2bun --undo
  yarn2bun --fix && bun install --frozen-lockfile`,
		Flags: slices.Concat([]cli.Flag{
			command.Switch("fix", "make the edits to package.json and bunfig.toml that Bun needs"),
			command.Switch("switch", "do what --fix does, and move scripts, hooks, CI, images and settings from Yarn to Bun"),
			command.Switch("all", "with --switch, move every Yarn project in or below DIR"),
			command.Switch("install", "with --switch, also remove Yarn's files and install with the bun on PATH"),
			&cli.GenericFlag{
				Name: "verify", Usage: "with --switch, first make the move in a copy and run `SCRIPT` there; repeatable", Value: &repeated{},
			},
			command.Switch("undo", "take the last --switch back"),
			&cli.StringFlag{Name: "uses", Usage: "with --switch, act on the records of usescan in `FILE`, or - for standard input"},
			command.Switch("force", "replace a bun.lock that differs; with --undo, drop changes made since the move"),
			command.Switch("dry-run", "write nothing"),
			command.Switch("check", "compare the existing bun.lock instead; exit 0 if it agrees, 1 if not, 2 on an error"),
			command.Switch("strict", "fail, and write nothing, if there is a warning or something left for you"),
			command.Switch("json", "print JSON"),
			&cli.StringFlag{Name: "explain", Usage: "print the cause and the remedy of the warning or the list item `ID`"},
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
	if err := checkFlags(c); err != nil {
		return err
	}
	switch {
	case c.IsSet("explain"):
		return explain(c)
	case c.Bool("undo"):
		return runUndo(c)
	case !c.Bool("check"):
		return convert(c, options)
	}
	err = compare(c, options)
	if _, isVerdict := errors.AsType[command.Exit](err); err != nil && !isVerdict && !command.IsClosedPipe(err) {
		c.Report(diag.List(err))
		return command.Exit(2)
	}
	return err
}

// checkFlags refuses those that do not go together.
func checkFlags(c *command.Context) error {
	isGiven := func(flag string) bool {
		return c.Bool(flag) || slices.Contains([]string{"uses", "verify", "bun"}, flag) && c.IsSet(flag)
	}
	for _, flag := range []string{"switch", "fix", "check", "all", "install", "verify", "uses", "strict", "bun"} {
		if isGiven(flag) && c.Bool("undo") {
			return command.UsageError("--undo does not go with --" + flag)
		}
	}
	for _, flag := range []string{"switch", "fix", "check", "undo"} {
		if isGiven(flag) && c.IsSet("explain") {
			return command.UsageError("--explain only prints, so it does not go with --" + flag)
		}
	}
	for _, flag := range []string{"uses", "all", "install", "verify"} {
		if isGiven(flag) && !c.Bool("switch") {
			return command.UsageError("--" + flag + " goes only with --switch")
		}
	}
	switch {
	case c.IsSet("uses") && c.Bool("all"):
		return command.UsageError("a stream describes one project, so --uses does not go with --all")
	case c.Bool("check") && (c.Bool("fix") || c.Bool("force")):
		return command.UsageError("--check writes nothing, so it does not go with --fix or --force")
	case c.Bool("check") && c.Bool("switch"):
		return command.UsageError("--check writes nothing, so it does not go with --switch")
	}
	return nil
}

func folderOf(c *command.Context) string { return cmp.Or(c.Args().First(), ".") }

// convert writes bun.lock, or makes the whole move, and prints the summary.
func convert(c *command.Context, options pipeline.Options) error {
	request := migrate.Request{
		Fix: c.Bool("fix"), All: c.Bool("all"), Force: c.Bool("force"), DryRun: c.Bool("dry-run"), Strict: c.Bool("strict"),
		Install: c.Bool("install"), Verify: *c.Generic("verify").(*repeated), Release: string(options.Target), Progress: c.Tell,
	}
	run := convertLockfile
	if c.Bool("switch") {
		run = moveProjects
	}
	outcome, err := run(c, options, request)
	if err != nil {
		return err
	}
	sum := outcome.Summary
	refusal := enforceStrict(c, sum.Objections())
	err = printSummary(c, sum, outcome.Diff)
	if sum.Status == summary.Failed {
		step := "the install"
		if sum.Install == nil {
			step = "the rehearsal"
		}
		c.Report(diag.Errors{{Cause: step + " failed, and the project is as it was", Remedy: "see the end of the report"}})
		return command.Exit(1)
	}
	return cmp.Or(refusal, err)
}

func convertLockfile(c *command.Context, options pipeline.Options, request migrate.Request) (*migrate.Outcome, error) {
	project, err := pipeline.Open(folderOf(c), options, c.PrintWarnings)
	if err != nil {
		return nil, err
	}
	return project.Migrate(request)
}

// explain is --explain.
func explain(c *command.Context) error {
	found, similar := summary.Explain(c.String("explain"))
	if found != nil {
		return printSummary(c, found, func() string { return "" })
	}
	remedy := "docs/warnings.md lists the ids"
	if len(similar) > 0 {
		remedy = "try " + diag.Some(similar)
	}
	c.Report(diag.Errors{diag.Errorf(model.Source{}, remedy, "no warning and no list item has the id %q", c.String("explain"))})
	return command.Exit(2)
}

// printable is the summary of a conversion or of --undo, or an explanation.
type printable interface {
	JSON() (string, error)
	Text(diff string, paint summary.Painter) string
}

func printSummary(c *command.Context, sum printable, diff func() string) (err error) {
	var text string
	if c.Bool("json") {
		text, err = sum.JSON()
	} else {
		text = sum.Text(diff(), style.For(os.Stdout))
	}
	if err == nil {
		_, err = os.Stdout.WriteString(text)
	}
	return err
}

// compare is --check.
func compare(c *command.Context, options pipeline.Options) error {
	project, err := pipeline.Open(folderOf(c), options, c.PrintWarnings)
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
	c.Report(diag.Errors{{Cause: cause, Remedy: "`yarn2bun --explain ID` and docs/warnings.md say what to do about each"}})
	return command.Exit(1)
}
