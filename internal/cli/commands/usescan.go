package commands

import (
	"github.com/urfave/cli/v2"

	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/pipeline"
)

// Usescan adds to a stream how the project uses Yarn and its packages.
func Usescan() command.Command {
	return command.Command{
		Name:     "usescan",
		Summary:  "find how a project uses Yarn and its packages, and change nothing",
		Argument: "[DIR]",
		Help: `Reads the files that git does not ignore, in DIR or in the project that the stream names.
Without a stream on standard input it starts its own. Runs wsscan if the stream needs it.

Examples:
  usescan . | jq -r 'select(.type == "todo") | "\(.file):\(.line): \(.what)"'
  usescan . | jq -c 'select(.file != "Dockerfile")' | yarn2bun --switch --uses -`,
		Flags: []cli.Flag{command.RootFlag(), targetFlag(), registryFlag(), relocateFlag()},
		Run:   runUsescan,
	}
}

func runUsescan(c *command.Context) error {
	return runScan(c, pipeline.FromUsescan, (*pipeline.Run).AddUses)
}
