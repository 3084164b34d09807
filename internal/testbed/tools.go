// Package testbed gives tests and benchmarks real tools, a registry on loopback and projects to run them in.
package testbed

import (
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

var installTools = sync.OnceValue(func() error { return run(filepath.Join(Checkout(), "scripts", "tools")) })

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

func run(name string, args ...string) error {
	cmd := exec.Command(name, args...)
	cmd.Dir = Checkout()
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", name, err, out)
	}
	return nil
}

// binaries is the folder of our commands.
var binaries string

// IsRace reports whether the tests, and so our commands, are built with the race detector.
func IsRace() bool {
	info, _ := debug.ReadBuildInfo()
	return info != nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// RunWithCommands runs the tests with the test binary on the PATH of every project, under each of the names.
// It returns the exit code.
func RunWithCommands(m *testing.M, names []string) int {
	self, err := os.Executable()
	must(err)
	binaries, err = os.MkdirTemp("", "yarn2bun-bin-")
	must(err)
	defer os.RemoveAll(binaries)
	for _, name := range names {
		must(os.Symlink(self, filepath.Join(binaries, name)))
	}
	return m.Run()
}
