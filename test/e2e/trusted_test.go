package e2e

import (
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/bun/release"
)

func TestDefaultTrustedListIsBuns(t *testing.T) {
	p := start(t)
	p.Write("package.json", "{}")
	lists, candidates := map[release.Target][]string{}, []string{"husky"}
	for _, bun := range allBuns {
		names := strings.Fields(p.OK(bun.Command() + " pm default-trusted | sed -n 's/^ *- //p'").Out)
		if !slices.Contains(names, "esbuild") {
			t.Fatalf("Bun %s lists %q", bun, names)
		}
		lists[release.Target(bun)] = names
		candidates = append(candidates, names...)
	}
	for target, names := range lists {
		for _, name := range candidates {
			if want := slices.Contains(names, name); target.TrustsByDefault(name) != want {
				t.Errorf("Bun %s trusts %s: %t", target, name, want)
			}
		}
	}
}
