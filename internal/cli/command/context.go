package command

import (
	"io"
	"os"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"yarn2bun/pkg/model"
)

// Context is one run of a command.
type Context struct {
	*cli.Context
	Name string
	// Root is the project folder if the user named one.
	Root  string
	Stdin io.Reader
	// Rewrite, if set, may change a record that Filter forwards. It reports whether it has.
	Rewrite func(model.Record) bool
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
