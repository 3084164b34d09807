package commands

import (
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/interrupt"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
)

// Bunemit prints the bun.lock of a stream.
func Bunemit() command.Command {
	return command.Command{
		Name:    "bunemit",
		Summary: "print the bun.lock of a stream of records",
		Help: `Prints nothing unless the stream is whole and every dependency finds its package.

Example:
  ylparse yarn.lock | hoist | bunemit -o bun.lock`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "replace `FILE` atomically instead of printing"},
			targetFlag(), command.RootFlag(),
		},
		Run: runBunemit,
	}
}

func runBunemit(c *command.Context) error {
	options, err := readOptions(c)
	if err != nil {
		return err
	}
	s, err := c.Consume()
	if err != nil {
		return err
	}
	stages := pipeline.New(s, options)
	text, _, err := stages.Emit()
	if err != nil {
		return err
	}
	stages.WarnOfEdits(false)
	if file := c.String("output"); file != "" && file != "-" {
		return replaceFile(file, text)
	}
	_, err = os.Stdout.Write(text)
	return err
}

func replaceFile(file string, text []byte) error {
	folder := filepath.Dir(file)
	defer atomicfile.Lock(folder, func() {})()
	ctx, stop := interrupt.Watch()
	defer stop()
	atomicfile.Sweep(folder)
	return atomicfile.Write(ctx, atomicfile.File{Path: file, Data: text})
}
