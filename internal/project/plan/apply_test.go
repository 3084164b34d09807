package plan

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// state returns the name, the mode and the content of all that is in a folder.
func state(t *testing.T, top string) string {
	var lines strings.Builder
	must(t, filepath.WalkDir(top, func(name string, entry fs.DirEntry, _ error) error {
		info, err := entry.Info()
		data, _ := os.ReadFile(name)
		target, _ := os.Readlink(name)
		fmt.Fprintf(&lines, "%s %v %q %s\n", name[len(top):], info.Mode(), data, target)
		return err
	}))
	return lines.String()
}

// sample has a change of each kind.
func sample(t *testing.T) *Plan {
	p := New(t.TempDir())
	must(t,
		os.MkdirAll(p.OnDisk("web/.yarn"), 0o750), os.MkdirAll(p.OnDisk("web/node_modules/a"), 0o777),
		os.WriteFile(p.OnDisk("ci.sh"), []byte("yarn\n"), 0o750), os.Symlink("../ci.sh", p.OnDisk("web/ci.sh")),
		os.WriteFile(p.OnDisk("web/.yarn/rc"), []byte("\xff"), 0o600), os.Symlink("rc", p.OnDisk("web/.yarn/link")),
	)
	must(t,
		p.Use([]*model.Use{use("web/ci.sh", 1, 1, "yarn", "bun"), use("ci.sh", 1, 1, "yarn", "bun")}),
		p.Edit("web", []*model.Edit{{File: "patches/new/a.patch", Value: `"patch"`}}),
		p.Set("web/bun.lock", []byte("{}"), Lockfile),
		p.Remove("web/.yarn/rc", OfYarn), p.Remove("web/.yarn/link", OfYarn), p.Remove("web/.yarn", OfYarn),
	)
	p.RemoveInstalled("web/node_modules")
	return p
}

func TestTheViewIsWhatApplyWrites(t *testing.T) {
	p := sample(t)
	want := map[string]string{"web/ci.sh": "bun\n", "ci.sh": "bun\n", "web/patches/new/a.patch": "patch", "web/.yarn/rc": "", "none": ""}
	check := func(p *Plan) {
		for name, text := range want {
			if got, err := p.Text(name); got != text || errors.Is(err, textfile.ErrAbsent) != (text == "") {
				t.Errorf("%s has %q, %v", name, got, err)
			}
		}
	}
	check(p)
	if !p.Removes("web/node_modules/a/index.js") || p.Removes("web") {
		t.Error("Removes is wrong about a folder")
	}
	must(t, p.Apply(t.Context()))
	check(New(p.Top))
}

func TestInvertRestoresEveryByteAndMode(t *testing.T) {
	p := sample(t)
	before := state(t, p.Top)
	must(t, p.Apply(t.Context()))
	_, err := p.SetAside(p.Installed())
	must(t, err)
	if after := state(t, p.Top); strings.Contains(after, "web/.yarn ") || strings.Contains(after, "web/node_modules") {
		t.Errorf("the clean-up has left:\n%s", after)
	}
	must(t, p.FindAside(p.Installed()).PutBack(), p.Invert().Apply(t.Context()))
	if after := state(t, p.Top); after != before {
		t.Errorf("got:\n%s\nwant:\n%s", after, before)
	}
}

func TestApplyChangesAllOrNothing(t *testing.T) {
	p := sample(t)
	before := state(t, p.Top)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := p.Apply(cancelled); !errors.Is(err, context.Canceled) || state(t, p.Top) != before {
		t.Errorf("after %v:\n%s", err, state(t, p.Top))
	}
	// The last file becomes a folder, which only its renaming shows.
	must(t, p.Set("x", nil, Edited), p.Set("x/y", nil, Edited))
	p.files["x"].After = &Content{}
	if err := p.Apply(t.Context()); err == nil || state(t, p.Top) != before {
		t.Errorf("after %v:\n%s", err, state(t, p.Top))
	}
}

func TestApplyRemovesWhatAKilledRunLeft(t *testing.T) {
	p := sample(t)
	for _, name := range []string{".yarn2bun-AAAA2222.tmp", ".ci.sh.AAAA2222.tmp", ".mine.AAAA2222.tmp"} {
		must(t, os.WriteFile(p.OnDisk(name), nil, 0o666))
	}
	must(t, p.Apply(t.Context()))
	if left, _ := filepath.Glob(p.OnDisk(".*.tmp")); !slices.Equal(left, []string{p.OnDisk(".mine.AAAA2222.tmp")}) {
		t.Errorf("got %q", left)
	}
}

func TestFromNowNamesLaterWork(t *testing.T) {
	p := sample(t)
	must(t, p.Apply(t.Context()), os.Chmod(p.OnDisk("ci.sh"), 0o700), os.Remove(p.OnDisk("web/bun.lock")))
	must(t, os.WriteFile(p.OnDisk("web/patches/new/a.patch"), []byte("mine"), 0o666))
	if _, changed := p.Invert().FromNow(); !slices.Equal(changed, []string{"ci.sh", "web/patches/new/a.patch"}) {
		t.Errorf("got %q", changed)
	}
}

// Each line that stays keeps its text under its new number, whatever is added, removed or changed around it.
func TestLinesFollowTheChanges(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		var text strings.Builder
		var uses []*model.Use
		var staying []int
		for line := 1; line <= 30; line++ {
			old := fmt.Sprintf("  - run: step number %d;\n", line)
			text.WriteString(old)
			replacement := []string{old, old, "  - uses: other\n" + old, old + "    with: more\n", "  - run: x" + old[8:], ""}[random.IntN(6)]
			if uses = append(uses, use("f", line, 1, old, replacement)); replacement != "" {
				staying = append(staying, line)
			}
		}
		p := New(t.TempDir())
		must(t, os.WriteFile(p.OnDisk("f"), []byte(text.String()), 0o666))
		must(t, p.Use(uses))
		after, _ := p.Text("f")
		for _, line := range staying {
			at := p.After(model.Source{File: "f", Line: line})
			if got := strings.Split(after, "\n")[at.Line-1]; !strings.HasSuffix(got, fmt.Sprintf(" %d;", line)) || p.Before(at).Line != line {
				t.Fatalf("seed %d: line %d goes to %q, and back to %d", seed, line, got, p.Before(at).Line)
			}
		}
	}
}
