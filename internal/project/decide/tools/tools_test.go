package tools

import (
	"testing"

	"yarn2bun/internal/npm/semver"
)

func TestKnowsBun(t *testing.T) {
	for _, c := range []struct {
		name     string
		versions []string
		want     bool
	}{
		{"nx", []string{"18.3.5"}, false},
		{"nx", []string{"22.0.0", "18.3.5"}, false},
		{"nx", []string{"20.0.0"}, true},
		{"nx", nil, true},
		{"lerna", []string{"9.0.0"}, false},
		{"lerna", []string{"10.0.0-beta.1"}, true},
		{"@angular/cli", []string{"17.0.10"}, false},
		{"@angular/cli", []string{"17.3.0"}, true},
		{"turbo", []string{"1.10.13"}, false},
		{"turbo", []string{"1.10.14"}, true},
		{"other", []string{"1.0.0"}, true},
	} {
		if got := KnowsBun(c.name, c.versions); got != c.want {
			t.Errorf("%s %v: got %t", c.name, c.versions, got)
		}
	}
}

func TestEachPackageHasARange(t *testing.T) {
	for _, row := range Rows() {
		if row.Package != "" && semver.ParseRange(row.Versions) == nil {
			t.Errorf("%s: %q is no range", row.Tool, row.Versions)
		}
	}
}
