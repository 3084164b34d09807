// Package launch lets a test binary stand in for all of our commands, so that a test run links one binary and not
// eight. Started under a command's name, the binary runs that command exactly as its main function does.
package launch

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/cli/commands"
	"yarn2bun/internal/testbed"
)

// byName has one entry for each folder of cmd.
func byName() map[string]func() command.Command {
	return map[string]func() command.Command{
		"buncheck": commands.Buncheck,
		"bunemit":  commands.Bunemit,
		"hoist":    commands.Hoist,
		"pkgmeta":  commands.Pkgmeta,
		"usescan":  commands.Usescan,
		"wsscan":   commands.Wsscan,
		"yarn2bun": commands.Yarn2bun,
		"ylparse":  commands.Ylparse,
	}
}

// Names returns the names of our commands, in order.
func Names() []string { return slices.Sorted(maps.Keys(byName())) }

// Main is the TestMain of a package whose tests run our commands. It does not return.
func Main(m *testing.M) {
	if newCommand, ok := byName()[filepath.Base(os.Args[0])]; ok {
		newCommand().Main()
	}
	os.Exit(testbed.RunWithCommands(m, Names()))
}
