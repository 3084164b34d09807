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

// Tools returns the folder that scripts/tools fills, and runs that first.
func Tools(t testing.TB) string {
	t.Helper()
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

// Main builds our commands, runs the tests and exits.
func Main(m *testing.M) {
	var err error
	if binaries, err = os.MkdirTemp("", "yarn2bun-bin-"); err == nil {
		err = run("go", "build", fmt.Sprint("-race=", IsRace()), "-o", binaries, "./cmd/...")
	}
	code := 1
	if err == nil {
		code = m.Run()
	} else {
		fmt.Fprintln(os.Stderr, err)
	}
	_ = os.RemoveAll(binaries)
	os.Exit(code)
}
