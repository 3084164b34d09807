package bunconfig

import (
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// A sample is one package that stands for all that come from the same place under the same settings.
type sample struct {
	name, version string
	// address is that of its entry, which may be concealed, or "".
	address string
}

// namedScopes returns the scopes that some setting of Yarn or Bun is about. All others are treated alike.
func (s *Settings) namedScopes(yarn *config.Config) map[string]bool {
	isNamed := map[string]bool{}
	for _, route := range yarn.Routes {
		isNamed[route.Scope] = true
	}
	for _, folder := range []files{s.project, s.user, s.userOfOld} {
		for scope := range folder.bunfig.registries {
			isNamed[scope] = true
		}
		for _, line := range folder.npmrc {
			if scope, ok := strings.CutSuffix(line.Key, ":registry"); ok {
				isNamed[scope] = true
			}
		}
	}
	return isNamed
}

// takeSamples returns one registry package for each named scope and place, and all dependencies on a tarball's URL.
func takeSamples(entries []*graph.Entry, isNamed map[string]bool) (packages, urls []sample) {
	const anyOtherScope = "@"
	type class struct{ scope, place string }
	var last class
	isSeen := map[class]bool{}
	for _, e := range entries {
		p := sample{e.Name, e.Version, e.Resolved}
		if e.Kind == model.KindTarball {
			urls = append(urls, p)
		}
		if e.Kind != model.KindRegistry {
			continue
		}
		c := class{specifier.Scope(p.name), p.place(last.place)}
		if c.scope != "" && !isNamed[c.scope] {
			c.scope = anyOtherScope
		}
		if (c != last || packages == nil) && !isSeen[c] {
			packages, isSeen[c] = append(packages, p), true
		}
		last = c
	}
	return packages, urls
}

// place returns the part of the address that does not depend on the package. It tries a guess first.
func (p sample) place(guess string) string {
	if rest, ok := strings.CutPrefix(p.address, guess); ok {
		if rest, ok = strings.CutPrefix(rest, p.name); ok && strings.HasPrefix(rest, "/-/") {
			return guess
		}
	}
	if end := strings.LastIndex(p.address, p.name+"/-/"); end >= 0 {
		return p.address[:end]
	}
	return addr.Parse(p.address).Origin()
}
