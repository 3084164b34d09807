package command

import (
	"fmt"
	"os"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/cli/style"
	"yarn2bun/pkg/model"
)

// PrintWarnings prints warnings to stderr, as one message for each cause.
func (c *Context) PrintWarnings(warnings []*model.Warning) {
	paint := style.For(os.Stderr)
	var out strings.Builder
	for _, m := range diag.GroupWarnings(warnings) {
		c.format(&out, paint.Yellow("warning["+diag.Printable(m.ID)+"]"), m)
		printRemedy(&out, m.Remedy, paint)
	}
	fmt.Fprint(os.Stderr, out.String())
}

// Tell prints a line of progress to stderr.
func (c *Context) Tell(text string) { fmt.Fprintf(os.Stderr, "%s: %s\n", c.Name, diag.Printable(text)) }

// Report prints errors to stderr, as one message for each cause. With --json it leaves no error out.
// A remedy follows the last of the messages that share it.
func (c *Context) Report(errors diag.Errors) {
	paint := style.For(os.Stderr)
	var out strings.Builder
	messages := diag.GroupErrors(errors)
	for i, m := range messages {
		if c.Context != nil && c.Bool("json") {
			m.Shown = len(m.Items)
		}
		c.format(&out, paint.Red("error"), m)
		if i+1 == len(messages) || messages[i+1].Remedy != m.Remedy {
			printRemedy(&out, m.Remedy, paint)
		}
	}
	fmt.Fprint(os.Stderr, out.String())
}

// format writes a message with its first items.
func (c *Context) format(out *strings.Builder, label string, m diag.Message) {
	fmt.Fprintf(out, "%s: %s: %s\n", c.Name, label, diag.Printable(m.Text))
	for _, item := range m.Items[:m.Shown] {
		fmt.Fprintf(out, "  %s\n", diag.Printable(item))
	}
	if hidden := len(m.Items) - m.Shown; hidden > 0 {
		fmt.Fprintf(out, "  and %d more (`yarn2bun --json` lists all)\n", hidden)
	}
}

func printRemedy(out *strings.Builder, remedy string, paint style.Painter) {
	if remedy != "" {
		fmt.Fprintf(out, "  %s %s\n", paint.Bold("fix:"), diag.Printable(remedy))
	}
}
