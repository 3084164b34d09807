package adapt

import (
	"slices"
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// PinnedByEdit returns the package of an exact version that an earlier run may have written into a workspace's
// package.json, or nil. The lockfile has no key for such a range, and the project must still convert.
//
// Our edits pin a dependency that has a member's name, those in a project with a member that old Bun takes for changed,
// and an undeclared package that is locked for a range such as "*".
func PinnedByEdit(g *graph.Graph, from *graph.Package, name, rng string) *graph.Package {
	id := name + "@" + rng
	if _, _, isAlias := specifier.Alias(rng); isAlias {
		id = strings.TrimPrefix(rng, "npm:")
	}
	pkg := g.Lookup(id)
	if pkg == nil || pkg.Kind != model.KindRegistry {
		return nil
	}
	members := membersByName(g)
	looksChanged := func(m *graph.Package) bool { return looksChangedToOldBun(m, members, nil) }
	if hasUnboundedKey(pkg.Entry) || members[name] != nil || !from.IsRoot() && slices.ContainsFunc(g.Members, looksChanged) {
		return pkg
	}
	return nil
}

func hasUnboundedKey(e *graph.Entry) bool {
	return slices.ContainsFunc(e.Patterns, func(pattern string) bool {
		_, rng, _ := specifier.Split(pattern)
		return specifier.IsUnbounded(specifier.Plain(rng))
	})
}
