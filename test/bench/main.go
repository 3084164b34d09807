//go:build linux

// Command bench measures our commands against Bun's migration. scripts/bench builds and runs it.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"time"

	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

var (
	here    = flag.Bool("here", false, "measure in the current folder, with the registry that it sets; this replaces its bun.lock")
	only    = flag.String("only", "", "measure only the `warm` cases, only the cold ones, or none")
	heading = flag.Bool("heading", true, "print the heading of the table")
	latency = flag.Duration("latency", 50*time.Millisecond, "how long the registry waits before each reply of a cold run")
	runs    = flag.Int("runs", 60, "runs of each warm command")
	rss     = flag.Bool("rss", false, "run the arguments, and print their peak memory in kB")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	if *rss {
		return printPeakMemory(flag.Args())
	}
	if *heading {
		fmt.Println("| Project | Case | Ours | Theirs | Ratio |\n| --- | --- | --- | --- | --- |")
	}
	if *only == "none" {
		return nil
	}
	if *here {
		return inBed(cmp.Or(flag.Arg(0), "here"), ".", nil, (*bed).compare)
	}
	for _, dir := range flag.Args() {
		files, err := readProject(dir)
		if err == nil {
			err = onLoopback(filepath.Base(dir), files, (*bed).compare)
		}
		if err != nil {
			return err
		}
	}
	if flag.NArg() > 0 {
		return nil
	}
	return errors.Join(
		inBed("none", ".", nil, (*bed).startUp),
		onLoopback("v1, 30 packages", testbed.Synthetic(model.V1, 30, 2), (*bed).compare),
		onLoopback("v1, 4,000 packages", testbed.Synthetic(model.V1, 4000, 100), (*bed).compare),
		onLoopback("Berry, 3,000 packages", testbed.Synthetic(model.Berry, 3000, 40), (*bed).compare),
		scale(),
	)
}

// scale compares a project with one a tenth its size, side by side.
func scale() error {
	return onLoopback("", testbed.Synthetic(model.V1, 4000, 100), func(small *bed) error {
		return onLoopback("40,000 packages against 4,000", testbed.Synthetic(model.V1, 40000, 1000), func(large *bed) error {
			prepare := "rm -f bun.lock " + filepath.Join(small.dir, "bun.lock")
			large.time("time", *runs/4, prepare, "yarn2bun", "yarn2bun "+small.dir)
			large.memory(prepare, "yarn2bun", "yarn2bun "+small.dir)
			return large.err
		})
	})
}

// readProject returns the files that a conversion reads, without the settings that name a registry.
func readProject(dir string) (files []string, err error) {
	err = filepath.WalkDir(dir, func(path string, e fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case e.Name() == "node_modules" || e.Name() == ".git":
			return fs.SkipDir
		case e.Name() != "package.json" && e.Name() != "yarn.lock" && e.Name() != ".yarnrc.yml" && filepath.Ext(path) != ".patch":
			return nil
		}
		name, _ := filepath.Rel(dir, path)
		text, err := textfile.ReadFile(path, path, 1<<30)
		files = append(files, name, strings.ReplaceAll(text, "npmRegistryServer", "npmPublishRegistry"))
		return err
	})
	return files, err
}

// onLoopback lays the files out beside a registry that describes their packages.
func onLoopback(name string, files []string, measure func(*bed) error) error {
	registry := testbed.StartRegistry("", (*httptest.Server).Start)
	defer registry.Close()
	dir, err := testbed.CleanTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	testbed.WriteFiles(dir, files...)
	text, err := os.ReadFile(filepath.Join(dir, "yarn.lock"))
	if err != nil {
		return err
	}
	lockfile, err := registry.Mirror(string(text))
	if err != nil {
		return err
	}
	testbed.WriteFiles(dir, "yarn.lock", lockfile, ".npmrc", "registry="+registry.URL+"/\n")
	if settings, _ := os.ReadFile(filepath.Join(dir, ".yarnrc.yml")); strings.Contains(lockfile, "__metadata") {
		testbed.WriteFiles(dir, ".yarnrc.yml", string(settings)+"\nnpmRegistryServer: "+registry.URL+"\n")
	}
	return inBed(name, dir, func() {
		registry.Intercept(func(http.ResponseWriter, *http.Request) bool {
			time.Sleep(*latency)
			return false
		})
	}, measure)
}
