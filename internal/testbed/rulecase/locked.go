package rulecase

import (
	"fmt"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// An entry is one line of a "locked by" file, which stands for an entry of yarn.lock and its package's metadata:
//
//	PATTERN[, PATTERN]... [= VERSION [SOURCE]] [-> DEPENDENCY[, DEPENDENCY]...]
//
//	a@1.0.0
//	b@^1.0.0, b@~1.1.0 = 1.1.2 -> a@1.0.0, optional c@1.0.0, bundled d@1.0.0, peer e@^2, optional peer f@*
//	g@file:./g = 1.0.0 none
//
// Without a version, the first pattern's range is the version. SOURCE is the "resolved" of Yarn v1, or "none",
// or what follows the name in Berry's "resolution". Without it the package is from the registry.
type entry struct {
	patterns              []string
	name, version, source string
	model.Manifest
}

// registry is where the packages of a Yarn v1 case come from. Nothing asks it.
const registry = "https://example.com"

func parseLocked(text string) (entries []entry) {
	for line := range strings.Lines(text) {
		head, dependencies, _ := strings.Cut(strings.TrimSpace(line), " -> ")
		patterns, locked, hasVersion := strings.Cut(head, " = ")
		e := entry{patterns: strings.Split(patterns, ", ")}
		name, rng, _ := specifier.Split(e.patterns[0])
		e.name, e.version = specifier.Unalias(name, rng)
		if hasVersion {
			e.version, e.source, _ = strings.Cut(locked, " ")
		}
		for dependency := range strings.SplitSeq(dependencies, ", ") {
			e.add(dependency)
		}
		entries = append(entries, e)
	}
	return entries
}

func (e *entry) add(dependency string) {
	if dependency == "" {
		return
	}
	dependency, isOptional := strings.CutPrefix(dependency, "optional ")
	dependency, isPeer := strings.CutPrefix(dependency, "peer ")
	dependency, isBundled := strings.CutPrefix(dependency, "bundled ")
	name, rng, _ := specifier.Split(dependency)
	group := &e.Dependencies
	switch {
	case isPeer && isOptional:
		group, e.OptionalPeers = &e.PeerDependencies, append(e.OptionalPeers, name)
	case isPeer:
		group = &e.PeerDependencies
	case isOptional:
		group = &e.OptionalDependencies
	}
	*group = append(*group, model.Pair{Name: name, Value: rng})
	if isBundled {
		e.Bundled = append(e.Bundled, name)
	}
}

// meta returns what only the registry knows about the entry's package.
func (e *entry) meta() model.Manifest {
	return model.Manifest{PeerDependencies: e.PeerDependencies, OptionalPeers: e.OptionalPeers, Bundled: e.Bundled}
}

func v1Lockfile(entries []entry) string {
	var b strings.Builder
	group := func(title string, dependencies model.Pairs) {
		if len(dependencies) > 0 {
			fmt.Fprintf(&b, "  %s:\n", title)
		}
		for _, dep := range dependencies {
			fmt.Fprintf(&b, "    %q %q\n", dep.Name, dep.Value)
		}
	}
	b.WriteString("# yarn lockfile v1\n")
	for _, e := range entries {
		fmt.Fprintf(&b, "\n\"%s\":\n  version %q\n", strings.Join(e.patterns, `", "`), e.version)
		switch e.source {
		case "":
			fmt.Fprintf(&b, "  resolved %q\n", specifier.TarballURL(registry, e.name, e.version))
		case "none":
		default:
			fmt.Fprintf(&b, "  resolved %q\n", e.source)
		}
		group("dependencies", e.Dependencies)
		group("optionalDependencies", e.OptionalDependencies)
	}
	return b.String()
}

func berryLockfile(entries []entry) string {
	var b strings.Builder
	group := func(title string, pairs model.Pairs, value func(string) string) {
		if len(pairs) > 0 {
			fmt.Fprintf(&b, "  %s:\n", title)
		}
		for _, pair := range pairs {
			fmt.Fprintf(&b, "    %q:%s\n", pair.Name, value(pair.Value))
		}
	}
	plain := func(rng string) string { return fmt.Sprintf(" %q", rng) }
	prefixed := func(rng string) string { return plain(withProtocol(rng)) }
	optional := func(string) string { return "\n      optional: true" }

	b.WriteString("__metadata:\n  version: 8\n")
	for _, e := range entries {
		var keys []string
		for _, pattern := range e.patterns {
			name, rng, _ := specifier.Split(pattern)
			keys = append(keys, name+"@"+withProtocol(rng))
		}
		source := e.source
		if source == "" {
			source = "npm:" + e.version
		}
		fmt.Fprintf(&b, "\n%q:\n  version: %s\n  resolution: %q\n", strings.Join(keys, ", "), e.version, e.name+"@"+source)
		var optionalPeers model.Pairs
		for _, name := range e.OptionalPeers {
			optionalPeers = append(optionalPeers, model.Pair{Name: name})
		}
		group("dependencies", append(e.Dependencies, e.OptionalDependencies...), prefixed)
		group("peerDependencies", e.PeerDependencies, plain)
		group("dependenciesMeta", e.OptionalDependencies, optional)
		group("peerDependenciesMeta", optionalPeers, optional)
	}
	return b.String()
}

// withProtocol puts "npm:" before a range that has no protocol, as Yarn 4 does.
func withProtocol(rng string) string {
	if strings.Contains(rng, ":") {
		return rng
	}
	return "npm:" + rng
}
