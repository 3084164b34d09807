package testbed

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// callerEnv is the environment that Isolate has replaced, or nil. Only installing the tools may use it.
var callerEnv []string

// Isolate is the TestMain of a package whose code reads settings, caches or variables. It runs the tests with an empty
// home, without the caller's variables, and in a temporary folder that has no settings above it. It does not return.
func Isolate(m *testing.M) {
	os.Exit(inCleanFolder(func(dir string) int {
		callerEnv = os.Environ()
		os.Clearenv()
		for _, variable := range slices.Concat(keptVariables(callerEnv), HomeVariables(filepath.Join(dir, "home"), dir)) {
			name, value, _ := strings.Cut(variable, "=")
			must(os.Setenv(name, value))
		}
		// No server can listen on port 0, so a test that forgets to name its registry fails and reaches no other host.
		must(os.Setenv("https_proxy", "http://127.0.0.1:0"))
		must(os.Setenv("no_proxy", "127.0.0.1,localhost"))
		return m.Run()
	}))
}

// keptVariables returns those that find programs or that steer Go's own runtime.
func keptVariables(env []string) []string {
	kept := []string{
		"PATH", "GORACE", "GODEBUG", "GOCOVERDIR", "GOMAXPROCS", "GOTRACEBACK",
		"SYSTEMROOT", "PATHEXT", "COMSPEC", // Windows has no sockets and finds no programs without these.
	}
	return slices.DeleteFunc(slices.Clone(env), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return !slices.Contains(kept, strings.ToUpper(name))
	})
}

// HomeVariables make every tool keep its settings and caches in home, and its temporary files in temp.
func HomeVariables(home, temp string) []string {
	variables := []string{
		"HOME=" + home,
		"TMPDIR=" + temp,
		"XDG_CACHE_HOME=" + filepath.Join(home, ".cache"),
		"PREFIX=" + filepath.Join(home, "prefix"), // Yarn v1 and npm read etc/npmrc below it.
		"FAKEROOTKEY=1", // Without it, Yarn v1 takes /usr/local/share for the home of root.
		"GIT_CONFIG_NOSYSTEM=1",
	}
	if runtime.GOOS == "windows" {
		local := filepath.Join(home, "AppData", "Local")
		variables = append(variables, "USERPROFILE="+home, "LOCALAPPDATA="+local, "TMP="+temp, "TEMP="+temp)
	}
	return variables
}

// inCleanFolder calls run with a new folder, which holds all temporary files meanwhile, and returns its exit code.
func inCleanFolder(run func(dir string) int) int {
	dir, err := CleanTempDir()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer os.RemoveAll(dir)
	must(os.Setenv("TMPDIR", dir))
	must(os.Unsetenv("GOTMPDIR"))
	return run(dir)
}

// CleanTempDir makes a temporary folder above which there is nothing that a package manager or Node would read.
func CleanTempDir() (string, error) { return makeCleanFolder(os.TempDir(), "/tmp", "/var/tmp") }

// makeCleanFolder makes a folder in the first of the parents that is clean.
func makeCleanFolder(parents ...string) (string, error) {
	faults := []error{errors.New("no temporary folder is fit for tests; set TMPDIR to another one")}
	for _, parent := range parents {
		dir, err := makeCleanFolderIn(parent)
		if err == nil {
			return dir, nil
		}
		faults = append(faults, err)
	}
	return "", errors.Join(faults...)
}

func makeCleanFolderIn(parent string) (string, error) {
	parent, err := filepath.EvalSymlinks(parent)
	if err != nil {
		return "", err
	}
	inherited := []string{
		".npmrc", ".yarnrc", ".yarnrc.yml", "bunfig.toml", "package.json", "yarn.lock", "node_modules", ".pnp.cjs", ".git",
	}
	for dir := parent; ; dir = filepath.Dir(dir) {
		for _, name := range inherited {
			if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
				return "", fmt.Errorf("projects in %s would see %s", parent, filepath.Join(dir, name))
			}
		}
		if dir == filepath.Dir(dir) {
			return os.MkdirTemp(parent, "yarn2bun-")
		}
	}
}

// checkSystemSettings fails if Yarn v1 has settings in /etc, which no variable can hide from it.
func checkSystemSettings() error {
	for _, file := range []string{"/etc/yarn/config", "/etc/yarnrc"} {
		if _, err := os.Stat(file); err == nil {
			return fmt.Errorf("every test of Yarn v1 would see %s; run the tests on a machine without it", file)
		}
	}
	return nil
}
