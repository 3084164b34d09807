// Package script runs testscript files in a project of package testbed, with commands for the registry, git, Yarn
// and Bun. docs/testing.md lists the commands.
//
// A script starts in $WORK/project, which has the files of its archive. Four folders of the archive stay beside the
// project: home is $HOME, each folder in registry is a published package, and want and files hold whatever else the
// script needs. In all of these files, $REGISTRY stands for the address of the registry.
//
// A comment such as "# each BUN: 1.5 1.2" runs the script once for each value, which is then in $BUN and can be
// asked for with the condition [BUN=1.2]. Several such comments give every combination.
package script

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// A Command is one line of a script. It fails the script with s.Fatalf.
type Command func(s *State, args []string)

type definition struct {
	run       Command
	negatable bool
}

var definitions = map[string]definition{}

// Define adds a command to every script. Call it from an init function.
func Define(name string, run Command) { define(name, definition{run: run}) }

// DefineCheck is Define for a command that may follow "!", and that reads State.Negated.
func DefineCheck(name string, run Command) { define(name, definition{run: run, negatable: true}) }

func define(name string, d definition) {
	if _, taken := definitions[name]; taken {
		panic("the script command " + name + " is defined twice")
	}
	definitions[name] = d
}

// Run runs each .txtar file of a folder as a parallel subtest.
func Run(t *testing.T, dir string) {
	files, err := filepath.Glob(filepath.Join(dir, "*.txtar"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no scripts in %s", dir)
	}
	t.Parallel()
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, variables := range variants(string(text)) {
			name := strings.TrimSuffix(filepath.Base(file), ".txtar")
			t.Run(strings.Join(append([]string{name}, variables...), "/"), func(t *testing.T) {
				t.Parallel()
				runFile(t, file, variables)
			})
		}
	}
}

// variants returns every combination of the values in a script's "each" comments, as lists of NAME=VALUE.
func variants(script string) [][]string {
	combinations := [][]string{nil}
	for _, match := range regexp.MustCompile(`(?m)^# each ([A-Z_]+): (.+)$`).FindAllStringSubmatch(script, -1) {
		var longer [][]string
		for _, combination := range combinations {
			for value := range strings.FieldsSeq(match[2]) {
				longer = append(longer, append(slices.Clone(combination), match[1]+"="+value))
			}
		}
		combinations = longer
	}
	return combinations
}

func runFile(t *testing.T, file string, variables []string) {
	state := &State{test: t}
	params := testscript.Params{
		Files:              []string{file},
		RequireUniqueNames: true,
		UpdateScripts:      os.Getenv("UPDATE_SCRIPTS") != "",
		Cmds:               map[string]func(*testscript.TestScript, bool, []string){},
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, variables...)
			return state.setUp(env)
		},
		Condition: func(condition string) (bool, error) { return holds(condition, variables) },
	}
	params.Deadline, _ = t.Deadline()
	for name, d := range definitions {
		params.Cmds[name] = func(ts *testscript.TestScript, negated bool, args []string) {
			if negated && !d.negatable {
				ts.Fatalf("unsupported: ! %s", name)
			}
			state.call(ts, d.run, negated, args)
		}
	}
	testscript.RunT(sameTest{t}, params)
}

// holds answers a condition of the form NAME=VALUE.
func holds(condition string, variables []string) (bool, error) {
	name, _, _ := strings.Cut(condition, "=")
	for _, variable := range variables {
		if strings.HasPrefix(variable, name+"=") {
			return variable == condition, nil
		}
	}
	return false, fmt.Errorf("no \"each\" comment gives %s", name)
}

// sameTest has testscript run a script in the test at hand, which Run has already named and made parallel.
type sameTest struct{ *testing.T }

func (t sameTest) Run(_ string, script func(testscript.T)) { script(t) }
func (sameTest) Parallel()                                 {}

// Verbose is false so that `go test -v` names the scripts without printing all that they do.
func (sameTest) Verbose() bool { return os.Getenv("VERBOSE_SCRIPTS") != "" }
