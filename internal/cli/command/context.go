package command

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/cli/style"
	"yarn2bun/pkg/model"
)

// Context is one run of a command.
type Context struct {
	*cli.Context
	Name string
	// Root is the project folder if the user named one.
	Root  string
	Stdin io.Reader
}

// RootFlag names the project folder. Every stage has it.
func RootFlag() cli.Flag {
	return &cli.StringFlag{Name: "root", Usage: "the project is in `DIR`, not in the lockfile's folder"}
}

// Switch is a flag without a value.
func Switch(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// NeedStdin refuses to wait for a terminal. hint says how to give the input.
func NeedStdin(hint string) error {
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return UsageError("standard input is a terminal; " + hint)
	}
	return nil
}

// PrintWarning prints a record to stderr if it is a warning.
func (c *Context) PrintWarning(record model.Record) {
	w, ok := record.(*model.Warning)
	if !ok {
		return
	}
	label := style.For(os.Stderr).Yellow("warning[" + diag.Printable(w.ID) + "]")
	fmt.Fprintf(os.Stderr, "%s: %s: %s\n", c.Name, label, diag.Printable(diag.Locate(w.Source, w.Message)))
}

// Report prints errors to stderr. A remedy follows the last of the errors that share it.
func (c *Context) Report(errors diag.Errors) {
	paint := style.For(os.Stderr)
	var out strings.Builder
	for i, e := range errors {
		fmt.Fprintf(&out, "%s: %s: %s\n", c.Name, paint.Red("error"), diag.Printable(e.Error()))
		if e.Remedy != "" && (i+1 == len(errors) || errors[i+1].Remedy != e.Remedy) {
			fmt.Fprintf(&out, "  %s %s\n", paint.Bold("fix:"), diag.Printable(e.Remedy))
		}
	}
	fmt.Fprint(os.Stderr, out.String())
}
