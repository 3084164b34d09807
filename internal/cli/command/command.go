// Package command is the skeleton of every command: flags, help, messages and exit codes.
package command

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/heap"
	"yarn2bun/internal/base/interrupt"
)

// Version is the release. scripts/package sets it when linking.
var Version = "0.1.0"

// Command describes one binary.
type Command struct {
	Name    string
	Summary string
	// Argument is the usage of its one optional or required argument, or "".
	Argument string
	// Help follows the usage line, and ends with an example.
	Help  string
	Flags []cli.Flag
	// Failure is the exit code of an error; 1 unless set.
	Failure int
	Run     func(*Context) error
}

// Exit ends a command with a code and no further message.
type Exit int

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// UsageError is a wrong call. It exits with 2.
type UsageError string

func (e UsageError) Error() string { return string(e) }

// Main runs the command with the process's arguments and exits.
func (c Command) Main() {
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(c.run(os.Args))
}

// run returns the exit code.
func (c Command) run(args []string) int {
	ctx := &Context{Name: c.Name, Stdin: os.Stdin}
	app := c.newApp(ctx)
	return c.finish(ctx, app.Run(flagsFirst(args, app.Flags)))
}

// newApp leaves errors and exit codes to the caller, and not to the library.
func (c Command) newApp(ctx *Context) *cli.App {
	completion := &cli.StringFlag{Name: "completion", Usage: "print the completion script for `SHELL`: bash, zsh or fish"}
	return &cli.App{
		Name:                 c.Name,
		Usage:                c.Summary,
		UsageText:            strings.TrimSpace(c.Name + " [options] " + c.Argument),
		Description:          c.Help,
		Version:              Version,
		Flags:                append(c.Flags, completion),
		HideHelpCommand:      true,
		EnableBashCompletion: true,
		OnUsageError:         func(_ *cli.Context, err error, _ bool) error { return UsageError(err.Error()) },
		ExitErrHandler:       func(*cli.Context, error) {},
		Action: func(flags *cli.Context) error {
			ctx.Context, ctx.Root = flags, flags.String("root")
			return c.act(ctx)
		},
	}
}

// act does what the parsed flags ask for.
func (c Command) act(ctx *Context) error {
	if ctx.IsSet("completion") {
		return printCompletion(ctx.App, ctx.String("completion"))
	}
	allowed := 0
	if c.Argument != "" {
		allowed = 1
	}
	if ctx.NArg() > allowed {
		return UsageError(fmt.Sprintf("unexpected argument %q", ctx.Args().Get(allowed)))
	}
	heap.Tune()
	return c.Run(ctx)
}

// finish prints an error, if it has a message, and returns the exit code for it.
func (c Command) finish(ctx *Context, err error) int {
	if code, ok := errors.AsType[Exit](err); ok {
		return int(code)
	}
	if signal, ok := errors.AsType[interrupt.Error](err); ok {
		ctx.Tell("interrupted; no file was changed")
		return signal.ExitCode()
	}
	if usage, ok := errors.AsType[UsageError](err); ok {
		ctx.Report(diag.Errors{{Cause: string(usage), Remedy: "see `" + c.Name + " --help`"}})
		return 2
	}
	if err == nil || IsClosedPipe(err) {
		return 0
	}
	ctx.Report(diag.List(err))
	return cmp.Or(c.Failure, 1)
}

// IsClosedPipe reports whether err means that the reader of stdout has gone, which is no failure.
func IsClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)) {
		return true
	}
	return errors.Is(err, syscall.EPIPE)
}

// flagsFirst moves flags before arguments, since urfave/cli stops at the first argument.
func flagsFirst(args []string, known []cli.Flag) []string {
	if args[len(args)-1] == "--generate-bash-completion" {
		return args
	}
	flags := []string{args[0]} // the command's name stays first
	rest := []string{"--"}
	for i := 1; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return slices.Concat(flags, rest, args[i+1:])
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			rest = append(rest, arg)
		case !takesValue(known, strings.TrimLeft(arg, "-")):
			flags = append(flags, arg)
		case i+1 == len(args):
			return append(flags, arg) // for the library to refuse
		default:
			flags = append(flags, arg, args[i+1])
			i++
		}
	}
	return append(flags, rest...)
}

// takesValue reports whether the word after a flag belongs to it. "name=value" is no known name, so it takes none.
func takesValue(known []cli.Flag, name string) bool {
	return slices.ContainsFunc(known, func(flag cli.Flag) bool {
		_, isSwitch := flag.(*cli.BoolFlag)
		return !isSwitch && slices.Contains(flag.Names(), name)
	})
}
