package check_test

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/bun/check"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/project/migrate"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

// Each NAME.txtar in testdata/frozen is a Yarn project. It is converted for each Bun, and then each change in
// NAME.changes is made to the result in turn. A change records which Buns refuse it. One test holds our check to
// that record, and the other holds the record to the real Buns.

func TestWeRefuseAsRecorded(t *testing.T) {
	eachExperiment(t, func(e *experiment) {
		for _, c := range e.changes {
			report, err := e.check(c)
			if err != nil {
				e.T.Errorf("%s: %v", c.title, err)
				continue
			}
			isRefused := slices.ContainsFunc(report.Differences, func(d check.Difference) bool { return d.Kind == check.Refused })
			if isRefused != c.isRefusedBy(e.target) {
				e.T.Errorf("%s: refused is %t, unlike the record\n%s", c.title, isRefused, report.NDJSON())
			}
		}
	})
}

func TestBunRefusesAsRecorded(t *testing.T) {
	testbed.NeedTools(t)
	eachExperiment(t, func(e *experiment) {
		for _, c := range e.changes {
			if isRefused, output := e.install(c); isRefused != c.isRefusedBy(e.target) {
				e.T.Errorf("%s: refused is %t, unlike the record\n%s", c.title, isRefused, output)
			}
		}
	})
}

// An experiment is one project that has been converted for one Bun.
type experiment struct {
	*testbed.Project
	target  release.Target
	changes []change
	// converted is the project after yarn2bun --fix, and unchanged is the run that has read it.
	converted files
	unchanged *pipeline.Project
	onDisk    files
}

func eachExperiment(t *testing.T, test func(*experiment)) {
	for _, name := range []string{"single", "monorepo", "edits"} {
		for _, target := range []release.Target{release.V12, release.V13, release.Current} {
			t.Run(name+"/"+string(target), func(t *testing.T) {
				t.Parallel()
				test(newExperiment(t, filepath.Join("testdata", "frozen", name), target))
			})
		}
	}
}

func newExperiment(t *testing.T, path string, target release.Target) *experiment {
	e := &experiment{Project: testbed.NewProjectIn(t, t.TempDir(), testbed.NewRegistry(t)), target: target}
	e.changes = readChanges(t, path+".changes", e.Registry.URL)
	manifests, err := os.ReadFile(filepath.Join(filepath.Dir(path), "registry.ndjson"))
	e.must(err)
	for manifest := range strings.Lines(string(manifests)) {
		e.Registry.Publish(manifest)
	}
	archive, err := txtar.ParseFile(path + ".txtar")
	e.must(err)
	for _, file := range archive.Files {
		e.Write(file.Name, string(file.Data))
	}
	e.NameRegistryForBerry()
	project, err := e.open()
	e.must(err)
	_, err = project.Migrate(migrate.Request{Fix: true})
	e.must(err)
	e.unchanged, err = e.open()
	e.must(err)

	e.converted = files{}
	e.must(fs.WalkDir(os.DirFS(e.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			e.converted[name] = e.Read(name)
		}
		return err
	}))
	e.onDisk = e.converted
	return e
}

func (e *experiment) must(err error) {
	e.T.Helper()
	if err != nil {
		e.T.Fatal(err)
	}
}

func (e *experiment) open() (*pipeline.Project, error) {
	options := metadata.Options{CacheDir: filepath.Join(e.Home, "cache"), Timeout: time.Minute}
	return pipeline.Open(e.Dir, pipeline.Options{Target: e.target, Metadata: options}, func([]*model.Warning) {})
}

// prepare leaves the converted project on disk with one change made to it.
func (e *experiment) prepare(c change) {
	wanted, err := c.apply(e.converted)
	e.must(err)
	for name := range e.onDisk {
		if _, isWanted := wanted[name]; !isWanted {
			e.must(os.Remove(filepath.Join(e.Dir, name)))
		}
	}
	for name, content := range wanted {
		if old, exists := e.onDisk[name]; !exists || old != content {
			e.Write(name, content)
		}
	}
	e.onDisk = wanted
}

// check is yarn2bun --check after a change.
func (e *experiment) check(c change) (*check.Report, error) {
	e.prepare(c)
	withoutLockfile := maps.Clone(e.onDisk)
	withoutLockfile["bun.lock"] = e.converted["bun.lock"]
	if maps.Equal(withoutLockfile, e.converted) {
		return e.unchanged.Check(e.unchanged.Lockfile())
	}
	project, err := e.open()
	if err != nil {
		return nil, err
	}
	return project.Check(project.Lockfile())
}

// install is the real Bun's frozen install after a change.
func (e *experiment) install(c change) (isRefused bool, output string) {
	e.prepare(c)
	args := []string{"install", "--frozen-lockfile", "--ignore-scripts"}
	if !c.needsInstall() {
		args = append(args, "--dry-run")
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, filepath.Join(testbed.Tools(e.T), "bin", testbed.Bun(e.target).Command()), args...)
	// Bun takes "portal:./p" for a repository on the host "portal", so it must find no git to call.
	cmd.Dir, cmd.Env = e.Dir, slices.Concat(e.Env, []string{"PATH=" + e.Home, "BUN_ENABLE_CRASH_REPORTING=0"})
	printed, err := cmd.CombinedOutput()
	e.must(ctx.Err())
	e.must(os.RemoveAll(filepath.Join(e.Dir, "node_modules")))
	return err != nil || strings.Contains(string(printed), "Ignoring lockfile"), string(printed)
}
