package stream

import (
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
	"yarn2bun/pkg/ndjson"
)

// The records of a root that needs a@1.0.0, in the order in which the stages write them.
var (
	begin   = `{"type":"begin","format":1,"dialect":"v1"}`
	entry   = `{"type":"entry","id":"a@1.0.0","kind":"registry","name":"a","version":"1.0.0","patterns":["a@1"],"os":["linux"]}`
	project = []string{`{"type":"workspace","id":"workspace:.","path":"."}`, `{"type":"settings"}`}
	meta    = `{"type":"meta","id":"a@1.0.0","bin":"cli.js"}`
	hoisted = []string{
		`{"type":"edge","from":"workspace:.","name":"a","range":"1","group":"prod","to":"a@1.0.0"}`,
		`{"type":"key","key":"a","id":"a@1.0.0"}`,
		`{"type":"layout","bun":"1.5"}`,
	}
)

func read(records []string) (*Stream, error) {
	text := begin + "\n" + strings.Join(records, "\n") + "\n" + `{"type":"end"}`
	return Read(strings.NewReader(text), "stdin", func(model.Record, string) (bool, error) { return true, nil })
}

func allRecords() []string { return slices.Concat([]string{entry}, project, []string{meta}, hoisted) }

func TestRecordsSurviveTheGraphInAnyOrder(t *testing.T) {
	reversed := allRecords()
	slices.Reverse(reversed)
	s, err := read(reversed)
	if err != nil {
		t.Fatal(err)
	}
	g, err := s.Placed()
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	writer := ndjson.NewWriter(&out)
	s.OnAdd = func(record model.Record) {
		if err := writer.Write(record); err != nil {
			t.Error(err)
		}
	}
	s.Start(s.Begin, s.Entries)
	s.AddProject(s.Workspaces, s.Settings)
	s.AddMetas([]*graph.Package{g.Lookup("a@1.0.0")})
	s.AddPlacement(nil)
	if err := writer.Flush(); err != nil {
		t.Fatal(err)
	}
	if want := begin + "\n" + strings.Join(allRecords(), "\n") + "\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestEditedRecordsAreRefused(t *testing.T) {
	for _, c := range []struct{ old, edited, want string }{
		{`"version":"1.0.0"`, `"version":"2.0.0"`, `stdin:2: this entry record has the id "a@1.0.0", but is for a@2.0.0`},
		{`"kind":"registry"`, `"kind":"other"`, `has the unknown kind "other"`},
		{`"path":"."`, `"path":"p"`, "does not fit its path"},
		{`"bin":"cli.js"`, `"integrity":"10c0/ab"`, "not one well-formed hash"},
		{`"group":"prod"`, `"group":"other"`, "unknown group"},
		{`"from":"workspace:."`, `"from":"b@1.0.0"`, "the edge for a is from b@1.0.0"},
		{`"to":"a@1.0.0"`, `"to":"b@1.0.0"`, "the edge for a leads to b@1.0.0"},
		{`"key":"a"`, `"key":"b"`, `from the key "" it finds nothing`},
		{meta, "", "lacks an installable entry or a meta record"},
		{`{"type":"layout","bun":"1.5"}`, "", "the stream has no layout"},
	} {
		s, err := read([]string{strings.Replace(strings.Join(allRecords(), "\n"), c.old, c.edited, 1)})
		if err == nil {
			_, err = s.Placed()
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %s", c.edited, err, c.want)
		}
	}
}

func TestEntryMayFollowTheFirstMeta(t *testing.T) {
	s, err := read(slices.Concat(project, []string{meta, entry}, hoisted))
	if err != nil {
		t.Fatal(err)
	}
	if g, err := s.Placed(); err != nil || g.Lookup("a@1.0.0").Meta.Bin.Path != "cli.js" {
		t.Errorf("the package lacks its metadata: %v", err)
	}
}
