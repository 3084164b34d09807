package commands

import (
	"cmp"
	"os"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/project/migrate"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/project/undo"
	"yarn2bun/internal/project/verify"
	"yarn2bun/pkg/model"
)

// moveProjects is --switch.
func moveProjects(c *command.Context, options pipeline.Options, request migrate.Request) (*migrate.Outcome, error) {
	findings, err := readFindings(c)
	if err != nil {
		return nil, err
	}
	request.Release = cmp.Or(options.Pin, request.Release)
	if request.Install || len(request.Verify) > 0 {
		if request.Bun, err = verify.FindBun(folderOf(c)); err != nil {
			return nil, err
		}
		if options.Target == "" {
			options.Target, options.Pin = request.Bun.Target, release.Pin(request.Bun.Version)
		}
		if !request.Install && request.DryRun { // the next command does not ask Bun again
			request.Release = cmp.Or(options.Pin, request.Release)
		}
	}
	return pipeline.Switch{Dir: folderOf(c), Options: options, Request: request, Findings: findings, OnWarn: c.PrintWarnings}.Run()
}

// runUndo is --undo.
func runUndo(c *command.Context) error {
	sum, diff, err := migrate.Undo(undo.Request{
		Dir: folderOf(c), Force: c.Bool("force"), DryRun: c.Bool("dry-run"),
		OnWait: func() { c.Tell("waiting for another yarn2bun that is at work in this repository") },
	})
	if err != nil {
		return err
	}
	err = printSummary(c, sum, func() string { return diff })
	if sum.Status != summary.Refused {
		return err
	}
	var changed diag.Errors
	for _, file := range sum.Changed {
		changed = append(changed, &diag.Error{
			Source: model.Source{File: file}, Cause: "this file has changed since the move", Plural: "files have changed since the move",
			Remedy: "nothing was changed; save that work elsewhere, then drop it with `" + sum.Next + "`",
		})
	}
	return changed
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
