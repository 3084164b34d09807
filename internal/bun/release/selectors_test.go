package release

import (
	"slices"
	"strings"
	"testing"

	"yarn2bun/pkg/model"
)

func showRule(rule model.Rule) string {
	return strings.TrimPrefix(rule.Parent+" > "+rule.Selector, " > ")
}

func TestReadResolution(t *testing.T) {
	for _, test := range []struct{ key, current, old string }{
		{"a", "a", "a"},
		{"**/@s/a", "@s/a", "@s/a"},
		{"a@npm:^1", "a@^1", "a@npm:^1"},
		{"p/a", "p > a", "skipped"},
		{"p/**/a", "p > a", "skipped"},
		{"@s/p@npm:1/a@^1", "@s/p@1 > a@^1", "skipped"},
		{"p>a", "p > a", "p>a"},
		{"a@>1", "a@>1", "a@>1"},
		{"*/a", "misread", "skipped"},
		{"r/q/a", "skipped", "skipped"},
		{"a/**", "skipped", "skipped"},
		{"", "skipped", "skipped"},
	} {
		for target, want := range map[Target]string{Current: test.current, V13: test.old} {
			rule, how := target.ReadRule(model.Rule{Selector: test.key, Value: "1.0.0"}, false, &model.Manifest{})
			got := map[Reading]string{Applied: showRule(rule), Skipped: "skipped", Misread: "misread"}[how]
			if got != want {
				t.Errorf("Bun %s, %q: got %q, want %q", target, test.key, got, want)
			}
		}
	}
}

func TestReadOverrides(t *testing.T) {
	root := &model.Manifest{Dependencies: model.Pairs{{Name: "d", Value: "^3.0.0"}}}
	settings := &model.Settings{
		Resolutions: []model.Rule{{Selector: "a", Value: "1"}, {Selector: "**/a", Value: "2"}, {Selector: "b", Value: "patch:b@1#b.patch"}},
		Overrides:   []model.Rule{{Selector: "d", Value: "$d"}, {Selector: "e", Value: "$absent"}, {Parent: "p", Selector: "a", Value: "1"}},
	}
	expect := func(target Target, want ...string) {
		t.Helper()
		var got []string
		for _, rule := range target.ReadOverrides(settings, root) {
			got = append(got, showRule(rule)+" = "+rule.Value)
		}
		if !slices.Equal(got, want) {
			t.Errorf("Bun %s: got %q, want %q", target, got, want)
		}
	}
	// The later of two resolutions wins, and a patch is skipped.
	expect(Current, "a = 2")

	// Overrides hide the resolutions, and may refer to the root's own range. Old Bun skips one with a parent.
	settings.HasOverrides = true
	expect(Current, "d = ^3.0.0", "p > a = 1")
	expect(V13, "d = ^3.0.0")
}
