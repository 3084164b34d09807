//go:build linux

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"yarn2bun/internal/testbed"
)

// A bed is a project with a home of its own. After the first error it measures nothing more.
type bed struct {
	name, dir, home string
	env             []string
	// slowDown, if set, gives the registry its latency.
	slowDown func()
	err      error
}

func inBed(name, dir string, slowDown func(), measure func(*bed) error) error {
	home, err := testbed.CleanTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(home)
	env := append(testbed.HomeVariables(home, home),
		"PATH="+os.Getenv("PATH"), "NODE_PATH="+filepath.Join(testbed.Checkout(), ".tools", "node_modules"), "DO_NOT_TRACK=1",
		"http_proxy=http://127.0.0.1:0", "https_proxy=http://127.0.0.1:0", "no_proxy=127.0.0.1", "GIT_ALLOW_PROTOCOL=file",
	)
	return measure(&bed{name: name, dir: dir, home: home, env: env, slowDown: slowDown})
}

const (
	migrate  = "bun pm migrate"
	pipeline = "sh -c 'ylparse yarn.lock | hoist | bunemit > bun.lock'"
	// removeLockfile prepares each run.
	removeLockfile = "rm -f bun.lock"
)

// compare measures each case that -only leaves.
func (b *bed) compare() error {
	if *only != "cold" {
		b.warm()
	}
	if *only != "warm" {
		b.cold()
	}
	return b.err
}

func (b *bed) warm() {
	b.time("`yarn2bun`, warm", *runs, removeLockfile, "yarn2bun", migrate)
	b.time("pipeline, warm", *runs, removeLockfile, pipeline, migrate)
	b.memory(removeLockfile, "yarn2bun", migrate)
	parse := `require("@yarnpkg/lockfile").parse`
	if strings.Contains(b.output("head", "-n", "20", "yarn.lock"), "__metadata") {
		parse = `require("@yarnpkg/parsers").parseSyml`
	}
	yarnsParser := `node -e '` + parse + `(fs.readFileSync("yarn.lock", "utf8"))'`
	b.time("`ylparse`, against Yarn's parser", 5, "true", "ylparse yarn.lock", yarnsParser)
}

func (b *bed) cold() {
	if b.slowDown != nil {
		b.slowDown()
	}
	removeCaches := "rm -rf bun.lock " + filepath.Join(b.home, ".cache") + " " + filepath.Join(b.home, ".bun")
	b.time("`yarn2bun`, cold", 5, removeCaches, "yarn2bun", migrate)
}

func (b *bed) startUp() error {
	b.time("`--version`", *runs, "true", "yarn2bun --version", "bun --version")
	return b.err
}

func (b *bed) output(args ...string) string {
	var out strings.Builder
	b.run(&out, args)
	return out.String()
}

// run runs a command that can reach only loopback: all else goes to a proxy that is not there.
func (b *bed) run(stdout io.Writer, args []string) {
	if b.err != nil {
		return
	}
	var stderr strings.Builder
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = b.dir, b.env, stdout, &stderr
	if err := cmd.Run(); err != nil {
		b.err = fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, &stderr)
	}
}

func (b *bed) row(what, unit string, ours, theirs []float64) {
	if b.err == nil {
		fmt.Printf("| %s | %s | %.1f %s | %.1f %[4]s | %.2[6]f |\n",
			b.name, what, median(ours), unit, median(theirs), median(ours)/median(theirs))
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// time runs the two commands in turns, so that a change in the machine's load hits both. The first turn is not counted.
func (b *bed) time(what string, runs int, prepare, ours, theirs string) {
	var times [2][]float64
	for turn := range runs + 1 {
		for i, line := range []string{ours, theirs} {
			b.output("sh", "-c", prepare)
			began := time.Now()
			b.run(nil, words(line))
			if turn > 0 {
				times[i] = append(times[i], 1000*time.Since(began).Seconds())
			}
		}
	}
	b.row(what, "ms", times[0], times[1])
}

// words cuts a command line at its spaces. A part in single quotes, which must come last, is one word.
func words(line string) []string {
	plain, quoted, hasQuoted := strings.Cut(line, "'")
	if !hasQuoted {
		return strings.Fields(plain)
	}
	return append(strings.Fields(plain), strings.TrimSuffix(quoted, "'"))
}

// memory measures through a fresh copy of this program, since a child starts with its parent's peak.
func (b *bed) memory(prepare, ours, theirs string) {
	self, _ := os.Executable()
	var peaks [2][]float64
	for range 11 {
		for i, line := range []string{ours, theirs} {
			b.output("sh", "-c", prepare)
			kB, _ := strconv.ParseFloat(b.output(append([]string{self, "-rss"}, words(line)...)...), 64)
			peaks[i] = append(peaks[i], kB/1024)
		}
	}
	b.row("peak memory, warm", "MB", peaks[0], peaks[1])
}

func printPeakMemory(args []string) error {
	cmd := exec.Command(args[0], args[1:]...)
	if err := cmd.Run(); err != nil {
		return err
	}
	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	fmt.Print(usage.Maxrss)
	return nil
}
