package release

import (
	_ "embed"
	"slices"
	"strings"
)

//go:embed trusted.txt
var defaultTrusted string

// TrustsByDefault reports whether the target runs a registry package's install scripts
// in a project that has no trustedDependencies.
func (t Target) TrustsByDefault(name string) bool {
	for line := range strings.Lines(defaultTrusted) {
		listed, targets, isLimited := strings.Cut(strings.TrimSpace(line), " ")
		if listed == name && listed != "#" {
			return !isLimited || slices.Contains(strings.Fields(targets), string(t))
		}
	}
	return false
}
