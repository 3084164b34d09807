package verify

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"yarn2bun/internal/project/plan"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// Whatever links a repository has, writing to one of its files in the copy leaves the original as it is.
func TestNothingInTheCopyLeadsBack(t *testing.T) {
	outside, _ := plan.RealPath(t.TempDir())
	p := plan.New(filepath.Join(outside, "repo"))
	for _, name := range []string{"own", "node_modules/a", "../shared.json", "../member/file", "../library/file", "../other/file"} {
		must(t, os.MkdirAll(filepath.Dir(p.OnDisk(name)), 0o777), os.WriteFile(p.OnDisk(name), []byte("old"), 0o644))
	}
	for link, target := range map[string]string{
		"relative": "own", "absolute": p.OnDisk("own"), "out": "../shared.json", "member": "../member", "data": "../other",
	} {
		must(t, os.Symlink(target, p.OnDisk(link)))
	}
	c, err := newCopier(p, []string{"member", "../library"}, []string{"node_modules"})
	must(t, err)
	top, err := c.copyTo(t.Context(), t.TempDir())
	must(t, err)
	for _, name := range []string{"relative", "absolute", "out", "member/file", "../library/file"} {
		must(t, os.Truncate(filepath.Join(top, name), 1))
		if text, _ := os.ReadFile(p.OnDisk(name)); string(text) != "old" {
			t.Errorf("%s leads to the original", name)
		}
	}
	if _, err := os.Stat(filepath.Join(top, "data/file")); err != nil {
		t.Error("a link to a folder that is only read is broken")
	}
	if _, err := os.Stat(filepath.Join(top, "node_modules")); err == nil {
		t.Error("what Yarn installed was copied")
	}
}

func TestStandInsRecordAndFail(t *testing.T) {
	scratch := filepath.Join(t.TempDir(), "it's NAME")
	must(t, os.MkdirAll(filepath.Join(scratch, "node_modules/.bin"), 0o777))
	must(t, os.Symlink("/bin/true", filepath.Join(scratch, "node_modules/.bin/yarn")))
	s, err := newStandIns(scratch)
	must(t, err, s.replaceIn(scratch))
	shell := exec.Command("/bin/sh", "-c", "! bin/yarnpkg && ! bin/yarnpkg && ! npm_lifecycle_event=build node_modules/.bin/yarn add 'a\nb'")
	shell.Dir, shell.Env = scratch, []string{"PWD=" + scratch}
	must(t, shell.Run())
	want := []Call{{Command: "yarnpkg", Folder: scratch}, {Command: "yarn add a\nb", Folder: scratch, Script: "build"}}
	if got := s.takeCalls(); !slices.Equal(got, want) || s.takeCalls() != nil {
		t.Errorf("got %q", got)
	}
}

func TestWhatIsExcused(t *testing.T) {
	failed := func(script string) *Step { return &Step{Script: script, Failure: "failed"} }
	for _, c := range []struct {
		underYarn *Step
		calls     []Call
		stops     bool
	}{
		{failed("test"), nil, false}, {failed("test"), []Call{{}}, true}, {failed(""), nil, true}, {&Step{Script: "test"}, nil, true},
	} {
		step := failed("test")
		if step.UnderYarn, step.Calls = c.underYarn, c.calls; step.Stops() != c.stops {
			t.Errorf("%+v with %+v", step, c.underYarn)
		}
	}
}

func TestPlainVersion(t *testing.T) {
	if plainVersion("v1.02.3-rc.1+build") != plainVersion("1.2.3-rc.1") || plainVersion("1.10.0") == plainVersion("1.1.0") {
		t.Error("versions are compared wrongly")
	}
}
