package bind

import (
	"slices"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
)

// hasUnboundedKey reports whether an entry is locked for a range such as "*". When `yarn2bun --switch`
// declares such a package, it writes the exact version, which must then bind without a key.
func hasUnboundedKey(e *graph.Entry) bool {
	return slices.ContainsFunc(e.Patterns, func(pattern string) bool {
		_, rng, _ := specifier.Split(pattern)
		return specifier.IsUnbounded(specifier.Plain(rng))
	})
}
