// Package testbed gives tests and benchmarks real tools, a registry and git hosts on loopback, and projects to run
// them in. It keeps the machine's own caches, settings and variables out of their sight.
//
// It imports none of our internal packages, so that the tests of each can use it, and so that a fault in our code
// cannot also be in what checks that code.
package testbed

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
)

// Checkout returns the repository's folder.
func Checkout() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

var installTools = sync.OnceValue(func() error {
	cmd := exec.Command(filepath.Join(Checkout(), "scripts", "tools"))
	cmd.Env = callerEnv
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("scripts/tools: %w\n%s", err, out)
	}
	return checkSystemSettings()
})

// NeedTools skips the test under -short, which runs without Node, Yarn, Bun and git.
func NeedTools(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("needs the tools of scripts/tools")
	}
}

// Tools returns the folder that scripts/tools fills, and runs that first. It skips the test under -short.
func Tools(t testing.TB) string {
	t.Helper()
	NeedTools(t)
	if err := installTools(); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(Checkout(), ".tools")
}

// Node applies a JavaScript function to input, with the packages of scripts/tools at hand, and returns its result.
func Node[Output, Input any](t testing.TB, function string, input Input) Output {
	t.Helper()
	text, err := json.Marshal(input)
	must(err)
	cmd := exec.Command("node", "-e", "console.log(JSON.stringify(("+function+")(JSON.parse(fs.readFileSync(0, 'utf8')))))")
	cmd.Dir = Tools(t)
	cmd.Env = keptVariables(os.Environ())
	cmd.Stdin = bytes.NewReader(text)
	printed, err := cmd.CombinedOutput()
	var output Output
	if err == nil {
		err = json.Unmarshal(printed, &output)
	}
	if err != nil {
		t.Fatalf("node: %v\n%.2000s", err, printed)
	}
	return output
}

// IsRace reports whether the tests, and so our commands, are built with the race detector.
func IsRace() bool {
	info, _ := debug.ReadBuildInfo()
	return info != nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// commandsDir is the folder that has our commands.
var commandsDir string

// RunWithCommands runs the tests with the test binary on the PATH of every project, under each of the names,
// and returns the exit code. The tests keep the caller's variables, which a project does not pass on.
func RunWithCommands(m *testing.M, names []string) int {
	return inCleanFolder(func(dir string) int {
		if runtime.GOOS == "windows" {
			return m.Run() // No project runs there, and a symbolic link needs a privilege.
		}
		self, err := os.Executable()
		must(err)
		commandsDir = filepath.Join(dir, "bin")
		must(os.Mkdir(commandsDir, 0o777))
		for _, name := range names {
			must(os.Symlink(self, filepath.Join(commandsDir, name)))
		}
		return m.Run()
	})
}

// must is for errors that only a faulty test can cause.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
