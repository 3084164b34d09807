package command

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestFlagsFirst(t *testing.T) {
	known := []cli.Flag{Switch("fix", ""), &cli.StringFlag{Name: "output", Aliases: []string{"o"}}}
	for given, want := range map[string]string{
		"cmd dir --fix":                    "cmd --fix -- dir",
		"cmd - -o file":                    "cmd -o file -- -",
		"cmd --output=file dir":            "cmd --output=file -- dir",
		"cmd dir -- --fix":                 "cmd -- dir --fix",
		"cmd dir --output":                 "cmd --output",
		"cmd - --generate-bash-completion": "cmd - --generate-bash-completion",
	} {
		if got := strings.Join(flagsFirst(strings.Fields(given), known), " "); got != want {
			t.Errorf("%s: got %s, want %s", given, got, want)
		}
	}
}

// runCapturing runs a command line, and returns the exit code and stderr.
func runCapturing(t *testing.T, c Command, line string) (code int, stderr string) {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	defer func(original *os.File) { os.Stderr = original }(os.Stderr)
	os.Stderr = file
	code = c.run(strings.Fields(line))
	printed, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return code, string(printed)
}

func TestExitCodes(t *testing.T) {
	t.Setenv("GOGC", "100") // so that the command leaves the runtime as it is
	tests := []struct {
		line   string
		result error
		code   int
		stderr string
	}{
		{"cmd dir", nil, 0, ""},
		{"cmd", Exit(3), 3, ""},
		{"cmd", fmt.Errorf("writing: %w", syscall.EPIPE), 0, ""},
		{"cmd", errors.New("broken"), 1, "cmd: error: broken\n"},
		{"cmd a b", nil, 2, "cmd: error: unexpected argument \"b\"\n  fix: see `cmd --help`\n"},
		{"cmd --what", nil, 2, "cmd: error: flag provided but not defined: -what\n  fix: see `cmd --help`\n"},
	}
	for _, test := range tests {
		c := Command{Name: "cmd", Argument: "[DIR]", Run: func(*Context) error { return test.result }}
		if code, stderr := runCapturing(t, c, test.line); code != test.code || stderr != test.stderr {
			t.Errorf("%+v: got %d and %q", test, code, stderr)
		}
	}
}
