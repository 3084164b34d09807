// Package launch lets a test binary stand in for all of our commands, so that a test run builds no other binary.
// Started under a command's name, the binary runs that command exactly as the released one does.
package launch

import (
	"os"
	"slices"
	"testing"

	"yarn2bun/internal/cli/commands"
	"yarn2bun/internal/testbed"
)

// Names returns the names of our commands, sorted.
func Names() []string { return slices.Sorted(slices.Values(commands.Names())) }

// Main is the TestMain of a package whose tests run our commands. It does not return.
func Main(m *testing.M) {
	if _, isCommand := commands.Find(os.Args[0]); isCommand {
		commands.Main()
	}
	os.Exit(testbed.RunWithCommands(m, Names()))
}
