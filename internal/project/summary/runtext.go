package summary

import (
	"fmt"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/verify"
)

func (p *page) rehearsal(report *verify.Report) {
	if report == nil {
		return
	}
	if report.Passed {
		fmt.Fprintf(p, "\n%s\n", p.paint.Bold("The rehearsal with Bun "+report.Bun+" passed"))
	} else {
		fmt.Fprintf(p, "\n%s\n", p.paint.Red("The rehearsal with Bun "+report.Bun+" failed, so nothing was written"))
	}
	p.steps(report.Steps)
	if report.Copy != "" {
		fmt.Fprintf(p, "  The copy is kept in %s\n", diag.Printable(report.Copy))
	}
}

func (p *page) install(report *verify.Report) {
	switch {
	case report == nil:
	case report.Passed:
		fmt.Fprintf(p, "\n%s Yarn's files are removed, and node_modules agrees with bun.lock.\n",
			p.paint.Green("Installed with Bun "+report.Bun+"."))
	default:
		fmt.Fprintf(p, "\n%s\n", p.paint.Red("The install with Bun "+report.Bun+" failed, so everything was put back"))
		p.steps(report.Steps)
	}
}

func (p *page) steps(steps []*verify.Step) {
	for _, step := range steps {
		switch yarn := step.UnderYarn; {
		case step.Failure == "":
			p.line("  " + commandOf(step) + " passed")
		case step.IsExcused():
			p.line("  " + outcomeOf(step) + ", but fails under Yarn too, so it does not stop the move")
		case yarn == nil:
			p.line("  " + outcomeOf(step))
			p.details(step)
		case yarn.Failure == "":
			p.line("  " + outcomeOf(step) + ", and passes under Yarn")
			p.details(step)
		default:
			p.line("  " + outcomeOf(step))
			p.details(step)
			p.line("  Yarn cannot show whether it passed before: " + outcomeOf(yarn))
			p.details(yarn)
		}
	}
}

func commandOf(step *verify.Step) string { return "`" + step.Command + "`" + in(step.Folder) }

func outcomeOf(step *verify.Step) string { return commandOf(step) + " " + step.Failure }

func in(folder string) string {
	if folder == "." {
		return ""
	}
	return " in " + folder
}

func (p *page) details(step *verify.Step) {
	const few = 10
	var lines []string
	for _, call := range step.Calls {
		line := "`" + call.Command + "`" + in(call.Folder)
		if call.Script != "" {
			line += ", from the script " + call.Script
		}
		lines = append(lines, line)
	}
	p.list("    ", few, append(lines, step.Differences...))
	for line := range strings.Lines(step.Output) {
		p.line(strings.TrimRight("    | "+line, " \n"))
	}
}

func (p *page) line(text string) { p.WriteString(diag.Printable(text) + "\n") }
