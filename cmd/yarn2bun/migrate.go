package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/cli/style"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/project/edit"
	"yarn2bun/internal/project/summary"
	"yarn2bun/pkg/model"
)

// migrate writes bun.lock, and with --fix the edits, all together or not at all.
func migrate(c *command.Context, options pipeline.Options) error {
	p, err := load(c, options)
	if err != nil {
		return err
	}
	text, placed, err := p.Emit()
	if err != nil {
		return err
	}
	changes, err := edit.Plan(p.root, p.stream.Edits)
	if !c.Bool("fix") {
		p.WarnOfEdits(err == nil)
	} else if err != nil {
		return err
	}
	sum := summary.New(p.stream, placed, p.root)
	sum.Lockfile, sum.Status = filepath.ToSlash(p.lockfile()), summary.Written
	var files []atomicfile.File
	if c.Bool("fix") {
		for _, change := range changes {
			files = append(files, change.File)
		}
	}
	old, err := os.ReadFile(p.lockfile())
	// An empty file is what a failed `… > bun.lock` leaves.
	isThere := len(old) > 0 || err != nil && !os.IsNotExist(err)
	differs := isThere && !bytes.Equal(old, text) && !bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), text)
	if isThere && !differs {
		sum.Status = summary.Unchanged
	} else {
		files = append(files, atomicfile.File{Path: p.lockfile(), Data: text})
	}
	refusal := p.strictness(c)
	switch {
	case refusal != nil:
		sum.Status = summary.Refused
	case c.Bool("dry-run"):
		sum.Status = summary.DryRun
	case differs && !c.Bool("force"):
		return diag.Errorf(model.Source{File: sum.Lockfile}, "see how with `yarn2bun --check`, or replace it with --force", "this file exists and differs; nothing was written")
	default:
		if err := atomicfile.Write(files...); err != nil {
			return err
		}
		sum.EditsApplied = c.Bool("fix") && len(changes) > 0
	}
	sum.Next = next(c, sum, p.root, differs)
	if err := show(c, sum, changes); refusal == nil {
		return err
	}
	return refusal
}

// strictness reports the failure that --strict makes of warnings.
func (p *project) strictness(c *command.Context) error {
	if n := len(p.stream.Warnings); n > 0 && c.Bool("strict") {
		c.Report(diag.Errors{{Cause: diag.Count(n, "warning") + " with --strict", Remedy: "docs/warnings.md says what to do about each"}})
		return command.Exit(1)
	}
	return nil
}

// next returns the command to type next.
func next(c *command.Context, sum *summary.Summary, root string, differs bool) string {
	line := "bun install --frozen-lockfile"
	needsFix, isPending := len(sum.Edits) > 0 && !sum.EditsApplied, sum.Status == summary.DryRun || sum.Status == summary.Refused
	if needsFix || isPending {
		line = "yarn2bun"
		if needsFix {
			line += " --fix"
		}
		if differs && isPending {
			line += " --force"
		}
		if c.IsSet("bun") {
			line += " --bun " + sum.Bun
		}
	} else if sum.Packages == 0 && sum.Workspaces == 1 {
		line = "bun install" // Bun takes no lockfile of an empty project for frozen
	}
	if root == "." {
		return line
	} else if strings.ContainsFunc(root, func(r rune) bool { return strings.ContainsRune(" '\"$`&;|<>()*?#~!{}[]", r) }) {
		root = "'" + strings.ReplaceAll(root, "'", `'\''`) + "'"
	}
	return "cd " + root + " && " + line
}

func show(c *command.Context, sum *summary.Summary, changes []*edit.Change) (err error) {
	var text string
	if c.Bool("json") {
		if text, err = sum.JSON(); err != nil {
			return err
		}
	} else {
		var diff strings.Builder
		for _, change := range changes {
			diff.WriteString(change.Diff())
		}
		text = sum.Text(diff.String(), style.For(os.Stdout))
	}
	_, err = os.Stdout.WriteString(text)
	return err
}
