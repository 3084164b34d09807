package bind

import (
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// addPluginKeys lets a plugin's range find the registry package that it is locked to, as "backstage:^" is.
// The plain range that an edit puts in its place finds the same package.
func (l lock) addPluginKeys(t target) {
	if t.entry.Kind != model.KindRegistry {
		return
	}
	for _, key := range t.entry.Patterns {
		name, rng, _ := specifier.Split(key)
		if !specifier.IsPluginProtocol(rng) {
			continue
		}
		declared, _, _ := strings.Cut(rng, "::")
		ranges := []string{declared, t.pkg.PluginRange(name)}
		if specifier.Protocol(rng) == "backstage" { // early releases of the plugin put Backstage's version into the key
			ranges = append(ranges, "backstage:^")
		}
		for _, rng := range slices.Compact(ranges) {
			if l[pattern{name, rng}].entry == nil {
				l[pattern{name, rng}] = t
			}
		}
	}
}

// unknownProtocol refuses a range that only a plugin can resolve. `yarn install` would not change that.
func unknownProtocol(protocol string) *refusal {
	return &refusal{
		cause:  "has the protocol " + protocol + ":, which Bun cannot install",
		remedy: "replace each " + protocol + ": range with a version, a folder, or a tarball from `yarn pack`",
		plural: "dependencies have the protocol " + protocol + ":, which Bun cannot install",
	}
}
