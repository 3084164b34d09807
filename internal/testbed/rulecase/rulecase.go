// Package rulecase runs the small cases that test one rule of a stage, such as binding or hoisting.
// They need no network, no Node and no Bun.
//
// A case is a txtar file in the package's testdata folder. Its comment says what the rule is, and its files are
// a project. These names are special:
//
//	locked by v1, locked by berry   a yarn.lock with the packages' metadata, in the short form of locked.go
//	meta                            further fields of meta records, one JSON object with an "id" on each line
//	NAME.tgz/FILE                   a file that is packed into the tarball NAME.tgz
//	flags                           --bun 1.3,1.2 for other targets than the suite's; --strategy RULE; --json
//	want                            the expected result, if it is the same for every target
//	want 1.3 1.2                    the expected result for some targets
//
// `go test -update` writes the want files. Read what it has changed.
//
// A case that converts must also pass what holds for every project: once its edits are made, a second conversion
// asks for no edit and writes the same bun.lock, and buncheck agrees with that file.
package rulecase

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/testbed"
)

var update = flag.Bool("update", false, "write the expected results of the cases in testdata")

// A Suite says what the cases of one folder are about.
type Suite struct {
	// targets are the releases of Bun that each case runs for.
	targets []string
	// show returns the lines that a case expects.
	show func(*conversion) ([]string, error)
	// hasOwnLockfile means that a case is about the bun.lock that it brings, and not about ours.
	hasOwnLockfile bool
}

// Binding shows which package each dependency gets, and the warnings.
func Binding() Suite { return Suite{targets: []string{"1.5"}, show: showBinding} }

// Adapting shows the edits, the layout and the warnings, for each Bun.
func Adapting() Suite { return Suite{targets: []string{"1.5", "1.3", "1.2"}, show: showAdapting} }

// Hoisting shows the keys, the copy that each peer finds and the warnings, for each Bun.
func Hoisting() Suite { return Suite{targets: []string{"1.5", "1.3", "1.2"}, show: showHoisting} }

// Printing shows bun.lock.
func Printing() Suite { return Suite{targets: []string{"1.5"}, show: showPrinting} }

// Checking shows the report of buncheck on the case's own bun.lock.
func Checking() Suite {
	return Suite{targets: []string{"1.5"}, show: showChecking, hasOwnLockfile: true}
}

// Run runs each case in testdata as a subtest.
func Run(t *testing.T, suite Suite) {
	Each(t, func(t *testing.T, c *Case) []txtar.File {
		options := parseFlags(t, c.Take("flags"), suite.targets)
		project := c.project(t)
		var results []txtar.File
		for _, target := range options.targets {
			options.target = target
			results = addResult(results, target, project.run(t, suite, options))
		}
		if len(results) == 1 {
			results[0].Name = "want"
		}
		return results
	})
}

// Case is the files of one case, without its expected results.
type Case struct{ Files []txtar.File }

// Take removes a file from the case and returns its content, which is "" if there is none.
func (c *Case) Take(name string) string {
	i := slices.IndexFunc(c.Files, func(file txtar.File) bool { return file.Name == name })
	if i < 0 {
		return ""
	}
	content := string(c.Files[i].Data)
	c.Files = slices.Delete(c.Files, i, i+1)
	return content
}

// Write writes the files into a new folder, and returns that.
func (c *Case) Write(t *testing.T) (dir string) {
	dir = filepath.Join(t.TempDir(), "project")
	tarballs := map[string][]string{}
	for _, file := range c.Files {
		if stem, inner, isPacked := strings.Cut(file.Name, ".tgz/"); isPacked {
			tarballs[stem+".tgz"] = append(tarballs[stem+".tgz"], inner, string(file.Data))
		} else {
			testbed.WriteFiles(dir, file.Name, string(file.Data))
		}
	}
	for name, files := range tarballs {
		testbed.WriteFiles(dir, name, string(testbed.Tarball("package", files...)))
	}
	return dir
}

// Each calls run for each case in testdata, and compares the want files that it returns with the case's own.
func Each(t *testing.T, run func(*testing.T, *Case) []txtar.File) {
	paths, err := filepath.Glob(filepath.Join("testdata", "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases in testdata: %v", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			t.Parallel()
			runFile(t, path, run)
		})
	}
}

func runFile(t *testing.T, path string, run func(*testing.T, *Case) []txtar.File) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var given, wanted []txtar.File
	for _, file := range archive.Files {
		if file.Name == "want" || strings.HasPrefix(file.Name, "want ") {
			wanted = append(wanted, file)
		} else {
			given = append(given, file)
		}
	}
	results := run(t, &Case{slices.Clone(given)})
	if *update {
		archive.Files = slices.Concat(given, results)
		if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	got, want := txtar.Format(&txtar.Archive{Files: results}), txtar.Format(&txtar.Archive{Files: wanted})
	if string(got) != string(want) {
		t.Errorf("%s: %s\ngot:\n%s\nexpected:\n%s", path, archive.Comment, got, want)
	}
}

// addResult lets the targets with the same result share one file.
func addResult(results []txtar.File, target, text string) []txtar.File {
	for i := range results {
		if string(results[i].Data) == text {
			results[i].Name += " " + target
			return results
		}
	}
	return append(results, txtar.File{Name: "want " + target, Data: []byte(text)})
}

// options are the content of a case's flags file, and the target of one run.
type options struct {
	targets  []string
	target   string
	strategy string
	isJSON   bool
}

func parseFlags(t *testing.T, text string, targets []string) (o options) {
	flags := flag.NewFlagSet("flags", flag.ContinueOnError)
	list := flags.String("bun", strings.Join(targets, ","), "")
	flags.StringVar(&o.strategy, "strategy", "", "")
	flags.BoolVar(&o.isJSON, "json", false, "")
	if err := flags.Parse(strings.Fields(text)); err != nil {
		t.Fatalf("in the flags file: %v", err)
	}
	o.targets = strings.Split(*list, ",")
	return o
}
