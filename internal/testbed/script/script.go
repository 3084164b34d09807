// Package script runs testscript files in a project of package testbed, with commands for the registry, git, Yarn
// and Bun. docs/testing.md lists the commands.
//
// A script starts in $WORK/project, which has the files of its archive. Four folders of the archive stay beside the
// project: home is $HOME, each folder in registry is a published package, and want and files hold whatever else the
// script needs. In all of these files, $REGISTRY stands for the address of the registry.
//
// A script can be repeated in two ways. A comment such as "# each YARN: 1 4" runs all of it once for each value, as
// separate tests, and several such comments give every combination. The lines between "for BUN 1.5 1.2" and "done" run
// once for each value, within one test. Either way the value is in the variable, and [BUN=1.2] is a condition.
package script

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"yarn2bun/internal/testbed"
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
	if runtime.GOOS != "linux" {
		t.Skip("the scripts need bash and GNU's tools")
	}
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
		name := strings.TrimSuffix(filepath.Base(file), ".txtar")
		for _, variables := range variants(string(text)) {
			t.Run(strings.Join(append([]string{name}, variables...), "/"), func(t *testing.T) {
				t.Parallel()
				runFile(t, file, string(text), variables)
			})
		}
	}
}

func runFile(t *testing.T, file, text string, variables []string) {
	state := &State{test: t, dir: filepath.Dir(file), variables: variables}
	if unrolled := unrollLoops(text); unrolled != text {
		file = filepath.Join(t.TempDir(), filepath.Base(file))
		testbed.WriteFiles("", file, unrolled)
	}
	params := testscript.Params{
		Files:              []string{file},
		RequireUniqueNames: true,
		UpdateScripts:      os.Getenv("UPDATE_SCRIPTS") != "",
		Cmds:               map[string]func(*testscript.TestScript, bool, []string){},
		Setup:              state.setUp,
		Condition:          state.holds,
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

// sameTest has testscript run a script in the test at hand, which Run has already named and made parallel.
type sameTest struct{ *testing.T }

func (t sameTest) Run(_ string, script func(testscript.T)) { script(t) }
func (sameTest) Parallel()                                 {}

// Verbose is false so that `go test -v` names the scripts without printing all that they do.
func (sameTest) Verbose() bool { return os.Getenv("VERBOSE_SCRIPTS") != "" }
