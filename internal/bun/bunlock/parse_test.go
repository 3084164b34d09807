package bunlock

import (
	"os"
	"strings"
	"testing"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
)

func FuzzBunLock(f *testing.F) {
	text, err := os.ReadFile("../../../testdata/format1/expected.lock")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(text))
	f.Add(`{"workspaces":{"":{},"p":{"name":"w"}},` +
		`"packages":{"./w/@s/a":["@s/a@github:o/r#0123456",{"os":"none"},"tag","sha1-"],"r":["@root:",{}],}}`)
	f.Fuzz(func(t *testing.T, text string) {
		lock, err := Loader{Target: release.Current}.Parse(text, "bun.lock")
		if err != nil {
			if diag.List(err)[0].Remedy == "" {
				t.Errorf("no remedy: %v", err)
			}
			return
		}
		for _, at := range lock.Tree.Places {
			if at.Find(at.Name) == nil || !strings.HasSuffix(at.Key(), at.Name) {
				t.Errorf("the key %q is not found from itself", at.Key())
			}
		}
	})
}
