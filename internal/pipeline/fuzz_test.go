package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/pkg/model"
)

// FuzzEditedStream runs hoist and bunemit on a stream that anyone may have edited.
// Whatever they do not refuse must be a bun.lock that reads back.
func FuzzEditedStream(f *testing.F) {
	const fixture = "../../testdata/format1"
	text, err := os.ReadFile(fixture + "/stream.ndjson")
	if err != nil {
		f.Fatal(err)
	}
	var unplaced strings.Builder
	for line := range strings.Lines(string(text)) {
		if !strings.Contains(line, `"type":"edge"`) && !strings.Contains(line, `"type":"key"`) {
			unplaced.WriteString(line)
		}
	}
	f.Add(string(text), false, uint8(0))
	f.Add(unplaced.String(), true, uint8(1))
	toV1 := strings.NewReplacer(`"berry"`, `"v1"`, "@npm:", "@", `"catalog:"`, `"^2.0.0"`,
		"patch:a@1.0.0#./a.patch", "1.0.0", `"npm:^`, `"^`)
	f.Add(toV1.Replace(unplaced.String()), true, uint8(2))
	f.Fuzz(func(t *testing.T, text string, again bool, target uint8) {
		s, err := stream.Read(strings.NewReader(text), "stdin", func(record model.Record, _ string) (bool, error) {
			return !again || !FromHoist(record), nil
		})
		if err != nil {
			return
		}
		s.Begin.Root, s.Begin.Lockfile = fixture, ""
		r := New(s, Options{Metadata: metadata.Options{Offline: true, AllowMissing: true}})
		if again {
			if r.Target = []release.Target{release.Current, release.V13, release.V12}[target%3]; r.Hoist() != nil {
				return
			}
		}
		lockfile, _, err := r.Emit()
		if err != nil {
			return
		}
		file := filepath.Join(t.TempDir(), "bun.lock")
		if err := os.WriteFile(file, lockfile, 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := r.Check(file); err != nil {
			t.Errorf("%v\n%s", err, lockfile)
		}
	})
}
