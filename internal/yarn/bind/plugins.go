package bind

import (
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// addPluginKeys lets a plugin's range find the registry package that it is locked to, as "backstage:^" is.
// The plain range that an edit puts in its place finds the same package.
func (b *Binder) addPluginKeys(e *graph.Entry) {
	if e.Kind != model.KindRegistry {
		return
	}
	for _, key := range e.Patterns {
		name, rng, _ := specifier.Split(key)
		if !specifier.IsPluginProtocol(rng) {
			continue
		}
		declared, _, _ := strings.Cut(rng, "::")
		b.keys.addIfAbsent(pattern{name, declared}, e)
		b.keys.addIfAbsent(pattern{name, PluginRange(b.g.Package(e.Package), name)}, e)
		if specifier.Protocol(rng) == "backstage" { // early releases of the plugin put Backstage's version into the key
			b.keys.addIfAbsent(pattern{name, "backstage:^"}, e)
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

// PluginRange returns the range that stands for a plugin's protocol, where the registry package is installed as name.
// For "backstage:^" that is the range which Backstage's plugin publishes, and otherwise the exact version.
func PluginRange(p *graph.Package, name string) string {
	if name != p.Name {
		return "npm:" + p.RecordID()
	}
	for _, key := range p.Entry.Patterns {
		_, params, isBackstage := strings.Cut(key, "@backstage:^::")
		rng := "^" + specifier.Param(params, "npm")
		if isBackstage && semver.ParseRange(rng).Contains(p.Semver()) {
			return rng
		}
	}
	return p.Version
}
