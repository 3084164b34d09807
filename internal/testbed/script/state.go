package script

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"yarn2bun/internal/testbed"
)

// State is one running script.
type State struct {
	*testscript.TestScript
	// Project runs its lines with the script's variables, and its Dir is the script's current folder.
	// What a command appends to its Env becomes a variable of the script.
	Project *testbed.Project
	// Negated is true if the current line starts with "!".
	Negated bool

	test *testing.T
	// dir is the folder of the script's file.
	dir string
	// variables are the values, as NAME=VALUE, that "each" and "for" have given so far.
	variables  []string
	registries map[string]*registry
	forge      *testbed.Forge
}

// setUp arranges the files that testscript has extracted, and starts the registry.
func (s *State) setUp(env *testscript.Env) error {
	extracted, err := readFolder(env.WorkDir)
	if err != nil {
		return err
	}
	entries, err := os.ReadDir(env.WorkDir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if err := os.RemoveAll(filepath.Join(env.WorkDir, entry.Name())); err != nil {
			return err
		}
	}

	main := newRegistry(testbed.NewRegistry(s.test))
	s.registries = map[string]*registry{mainRegistry: main}
	s.Project = testbed.NewProjectIn(s.test, env.WorkDir, main.Registry)
	s.Project.Shell = s.bash
	for file := range slices.Chunk(extracted, 2) {
		s.Project.Write(pathFromProject(file[0]), file[1])
	}
	s.Project.NameRegistryForBerry()
	env.Vars = append(env.Vars, s.variables...)
	env.Cd = s.Project.Dir
	env.Vars = append(env.Vars, s.Project.Env...)
	env.Vars = append(env.Vars, "CHECKOUT="+testbed.Checkout())
	env.Vars = append(env.Vars, mainRegistry+"_HOST="+main.Server.Listener.Addr().String())
	return publishAll(main.Registry, filepath.Join(env.WorkDir, "registry"))
}

// pathFromProject returns where a file of the archive belongs, as seen from the project.
func pathFromProject(name string) string {
	switch top, _, _ := strings.Cut(name, "/"); top {
	case "home", "registry", "want", "files":
		return "../" + name
	}
	return name
}

// readFolder returns the files below dir, as names and contents.
func readFolder(dir string) ([]string, error) {
	var files []string
	folder := os.DirFS(dir)
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(folder, name)
		files = append(files, name, string(content))
		return err
	})
	return files, err
}

// Folder returns the files below a folder, as names and contents.
func (s *State) Folder(dir string) []string {
	files, err := readFolder(s.MkAbs(dir))
	s.Check(err)
	return files
}

func (s *State) call(ts *testscript.TestScript, run Command, negated bool, args []string) {
	s.TestScript, s.Negated = ts, negated
	s.Project.T = failsAtLine{TB: s.test, script: ts}
	s.Project.Dir = ts.MkAbs(".")
	s.Project.Env = nil
	run(s, args)
	s.exportVariables()
}

func (s *State) exportVariables() {
	for _, variable := range s.Project.Env {
		name, value, _ := strings.Cut(variable, "=")
		s.Setenv(name, value)
	}
	s.Project.Env = nil
}

// Usage fails the script, and shows how to call the command, unless ok.
func (s *State) Usage(ok bool, usage string) {
	if !ok {
		s.Fatalf("usage: %s", usage)
	}
}

// Print makes text the stdout of the command.
func (s *State) Print(text string) { _, _ = fmt.Fprint(s.Stdout(), text) }

func (s *State) bash(line string) testbed.Result {
	s.exportVariables()
	return s.execute("bash", "-e", "-o", "pipefail", "-c", line)
}

// execute runs a program, and leaves its output for the stdout and stderr commands.
func (s *State) execute(program string, args ...string) testbed.Result {
	var result testbed.Result
	err := s.Exec(program, args...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		result.Code = exit.ExitCode()
	} else {
		s.Check(err)
	}
	result.Out, result.Err = s.ReadFile("stdout"), s.ReadFile("stderr")
	if result.Crashed() {
		s.Fatalf("%s crashed", program)
	}
	return result
}

// failsAtLine reports the failures of package testbed with the script's name and line.
type failsAtLine struct {
	testing.TB
	script *testscript.TestScript
}

func (t failsAtLine) Fatal(args ...any)                 { t.script.Fatalf("%s", fmt.Sprint(args...)) }
func (t failsAtLine) Fatalf(format string, args ...any) { t.script.Fatalf(format, args...) }
