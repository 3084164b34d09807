package commands

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"yarn2bun/internal/cli/command"
)

// asFlag names the command where a binary cannot be started under another name: in a Windows batch file, or from npm.
const asFlag = "--as="

type named struct {
	name   string
	create func() command.Command
}

// all has one entry for each folder of cmd, in the order of the pipeline.
func all() []named {
	return []named{
		{"ylparse", Ylparse},
		{"wsscan", Wsscan},
		{"usescan", Usescan},
		{"pkgmeta", Pkgmeta},
		{"hoist", Hoist},
		{"bunemit", Bunemit},
		{"buncheck", Buncheck},
		{"yarn2bun", Yarn2bun},
	}
}

// Names returns the names of all commands.
func Names() []string {
	var names []string
	for _, c := range all() {
		names = append(names, c.name)
	}
	return names
}

// Find returns the command that a binary at this path stands for. The path may be one of Windows, on any system.
func Find(path string) (command.Command, bool) {
	file := path[strings.LastIndexAny(path, `/\`)+1:]
	name := strings.TrimSuffix(strings.ToLower(file), ".exe")
	for _, c := range all() {
		if c.name == name {
			return c.create(), true
		}
	}
	return command.Command{}, false
}

// Main lets one binary act as every command. It runs the one that a first argument --as=NAME asks for, or else the one
// that the binary is named after, or else yarn2bun. It does not return.
func Main() {
	chosen, args, err := choose(os.Args)
	if err != nil {
		fmt.Fprintf(os.Stderr, "yarn2bun: error: %v\n  fix: choose one of %s\n", err, strings.Join(Names(), ", "))
		os.Exit(2)
	}
	os.Args = args
	chosen.Main()
}

// choose returns the command to run, and its arguments without --as.
func choose(args []string) (command.Command, []string, error) {
	if len(args) > 1 && strings.HasPrefix(args[1], asFlag) {
		name := strings.TrimPrefix(args[1], asFlag)
		if !slices.Contains(Names(), name) {
			return command.Command{}, nil, fmt.Errorf("there is no command %q", name)
		}
		args = append([]string{name}, args[2:]...)
	}
	if found, ok := Find(args[0]); ok {
		return found, args, nil
	}
	return Yarn2bun(), args, nil
}
