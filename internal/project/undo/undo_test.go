package undo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/project/plan"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// moved returns a repository as the move of testdata/format1.json left it, and its record, which is not yet on disk.
func moved(t *testing.T) (p *plan.Plan, record string) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	p = plan.New(t.TempDir())
	must(t, os.MkdirAll(p.OnDisk("web/node_modules/a"), 0o777))
	must(t, os.WriteFile(p.OnDisk("web/bun.lock"), []byte("{}\n"), 0o666), os.WriteFile(p.OnDisk("ci é.sh"), []byte("bun\n"), 0o700))
	r, err := open(p.Top)
	must(t, err, os.MkdirAll(filepath.Dir(r.file), 0o700))
	return p, r.file
}

func fixture(t *testing.T) []byte {
	data, err := os.ReadFile("testdata/format1.json")
	must(t, err)
	return data
}

func TestFormat1(t *testing.T) {
	p, record := moved(t)
	must(t, os.WriteFile(record, fixture(t), 0o600))
	result, err := Undo(Request{Dir: p.OnDisk("web")})
	must(t, err)
	if !result.IsDone || !slices.Equal(result.Removed, []string{"bun.lock", "node_modules"}) {
		t.Errorf("got %+v", result)
	}
	for name, want := range map[string]plan.Content{
		"ci é.sh":             {Data: []byte("yarn\n"), Mode: 0o700},
		"web/yarn.lock":       {Data: []byte("# lock\n"), Mode: 0o640},
		"web/.pnp.cjs":        {Data: []byte("pnp\n"), Mode: 0o755},
		"web/.yarn":           {Mode: fs.ModeDir | 0o750},
		"web/.yarn/yarn.link": {Data: []byte("# lock\n"), Mode: fs.ModeSymlink | 0o777},
	} {
		info, err := os.Lstat(p.OnDisk(name))
		must(t, err)
		if data, _ := os.ReadFile(p.OnDisk(name)); string(data) != string(want.Data) || info.Mode() != want.Mode {
			t.Errorf("%s has %q and %v", name, data, info.Mode())
		}
	}
	if _, err := Undo(Request{Dir: p.Top}); err == nil || !strings.Contains(err.Error(), "nothing to undo") {
		t.Errorf("a second time: %v", err)
	}
}

// A change to what is written needs a new format, and a fixture of it.
func TestThisReleaseWritesFormat1(t *testing.T) {
	p, record := moved(t)
	must(t, os.WriteFile(record, fixture(t), 0o600))
	r, err := open(p.Top)
	must(t, err)
	must(t, r.save())
	written, err := os.ReadFile(record)
	must(t, err)
	if want := strings.Join(strings.Fields(string(fixture(t))), ""); string(written) != want {
		t.Errorf("got %s\nwant %s", written, want)
	}
}

func TestRecordsThatCannotBeUsed(t *testing.T) {
	for want, texts := range map[string][]string{
		"newer format 2": {`{"format": 2, "moves": "other"}`},
		"damaged": {
			"", `{"format": 1, "moves": [null]}`, string(fixture(t)[:100]), strings.Replace(string(fixture(t)), "web/bun.lock", "../x", 1),
		},
	} {
		for _, text := range texts {
			p, record := moved(t)
			must(t, os.WriteFile(record, []byte(text), 0o600))
			if _, err := Undo(Request{Dir: p.Top, Force: true}); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%.40s: got %v", text, err)
			}
			// A new move replaces a damaged record, and leaves one that a later release needs.
			if _, err := Note(p, []string{"."}, nil); (err == nil) != (want == "damaged") {
				t.Errorf("%.40s: noting a move gives %v", text, err)
			}
		}
	}
}

func TestAProjectThatWasNotMovedHasNothingToUndo(t *testing.T) {
	p, record := moved(t)
	must(t, os.WriteFile(record, fixture(t), 0o600))
	must(t, os.Mkdir(p.OnDisk("web/site"), 0o777), os.WriteFile(p.OnDisk("web/site/yarn.lock"), nil, 0o666))
	if _, err := Undo(Request{Dir: p.OnDisk("web/site")}); err == nil {
		t.Error("the move of the project above was taken back")
	}
}
