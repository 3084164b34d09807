package yarnlock

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"yarn2bun/internal/base/secret"
	"yarn2bun/pkg/model"
)

// longLockfile has several parts.
func longLockfile(dialect model.Dialect) string {
	header, entry := "# yarn lockfile v1\n", "\n\"p%[1]d@^1.0.0\":\n  version \"1.0.0\"\n"+
		"  resolved \"https://me:s3cret@example.com/p%[1]d/-/p%[1]d-1.0.0.tgz\"\n  dependencies:\n    a \"%[1]d\"\n"
	if dialect == model.Berry {
		header, entry = "__metadata:\n  version: 8\n", "\n\"p%[1]d@npm:^1.0.0\":\n  version: 1.0.0\n"+
			"  resolution: \"p%[1]d@npm:1.0.0\"\n  dependencies:\n    a: \"npm:%[1]d\"\n"
	}
	var text strings.Builder
	text.WriteString(header)
	for i := 0; text.Len() < 3*partSize; i++ {
		fmt.Fprintf(&text, entry, i)
	}
	return text.String()
}

func TestPartsGiveWhatTheWholeDoes(t *testing.T) {
	for _, dialect := range []model.Dialect{model.V1, model.Berry} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			text := strings.ReplaceAll(longLockfile(dialect), "\n", lineEnd)
			empty := reader{Lockfile: Lockfile{Dialect: dialect}, file: "yarn.lock"}
			whole, err := readEntries(secret.Hide(text), empty)
			if parts := readInParts(text, empty); err != nil || parts == nil || !reflect.DeepEqual(parts.Lockfile, whole.Lockfile) {
				t.Errorf("%s with %q differs: %v", dialect, lineEnd, err)
			}
			if header := newText(text, "yarn.lock"); header.Dialect != dialect || header.Format != whole.Format {
				t.Errorf("the header of %s gives %s and %d", dialect, header.Dialect, header.Format)
			}
		}
	}
}

func TestFaultInALaterPartHasItsLine(t *testing.T) {
	text := longLockfile(model.V1)
	_, err := Parse(text+"\tversion\n", "yarn.lock")
	if want := fmt.Sprintf("yarn.lock:%d:", strings.Count(text, "\n")+1); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
