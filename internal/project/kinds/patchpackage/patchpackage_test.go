package patchpackage

import (
	"strings"
	"testing"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestPatchFolder(t *testing.T) {
	for line, want := range map[string]string{
		"patch-package":                            "patches",
		"npx -y patch-package@8 --error-on-fail":   "patches",
		"patch-package --patch-dir fixes":          "fixes",
		"patch-package --patch-dir=a/b --use-yarn": "a/b",
		"patch-package --patch-dir $DIR":           "",
		"patch-package --reverse":                  "",
		"patch-package left-pad":                   "",
		"npx":                                      "",
		"tsc":                                      "",
	} {
		words := strings.Fields(line)
		folder, applies := patchFolder(script.Command{Name: words[0], Arguments: words[1:]})
		if applies != (want != "") || applies && folder != want {
			t.Errorf("%s: got %q, %t", line, folder, applies)
		}
	}
}
