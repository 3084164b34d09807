package remote

import (
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Registry returns the registry to ask about an entry, or "" if only its archive can tell. The result may hold a token.
// A package that the lockfile has from elsewhere is never asked of the default registry.
func (f *Fetcher) Registry(e *graph.Entry) string {
	if e.Kind != model.KindRegistry {
		return ""
	}
	route := f.config.Route(e.Name)
	address, _ := f.config.Reveal(e.Resolved)
	rest, isAtRoute := addr.Under(address, route.URL)
	if address == "" || route.IsForced() || isAtRoute && startsWithName(rest, e.Name) {
		return npmjs.OrDefault(route.URL)
	}
	tarball, isUsual := specifier.ParseTarballURL(address)
	isFromJSR := specifier.Scope(e.Name) == "@jsr" && route.Scope == "" // for which Berry has a registry built in
	switch {
	case isUsual && npmjs.Is(tarball.Registry):
		return npmjs.OrDefault(route.URL)
	case f.config.Dialect == model.Berry && route.URL != "" && !isFromJSR:
		return route.URL
	case isUsual && tarball.Name == e.Name && !secret.IsHidden(address) && !secret.IsConcealed(address):
		return tarball.Registry
	case route.URL != "" && isSameHost(address, route.URL):
		return route.URL
	}
	return ""
}

// startsWithName reports whether a path starts with /NAME/.
func startsWithName(path, name string) bool {
	rest, hasName := strings.CutPrefix(strings.TrimPrefix(path, "/"), name)
	return hasName && strings.HasPrefix(rest, "/")
}

func isSameHost(a, b string) bool { return addr.Parse(a).Host == addr.Parse(b).Host }

// hasOwnAddress reports whether we take the lockfile's address for an entry that is asked of source.
// We do not if it names the default registry and the project has another, since Bun will use that too.
func (f *Fetcher) hasOwnAddress(e *graph.Entry, source string) bool {
	return e.Resolved != "" && (npmjs.Is(source) || !npmjs.Hosts(e.Resolved))
}

// isOnAnotherHost reports whether Berry downloads an entry from another host than the registry that we ask about it.
func (f *Fetcher) isOnAnotherHost(e *graph.Entry) bool {
	if f.config.Dialect != model.Berry || e.Resolved == "" || f.config.Route(e.Name).IsForced() {
		return false
	}
	source := f.Registry(e)
	address, _ := f.config.Reveal(e.Resolved)
	return source != "" && f.hasOwnAddress(e, source) && !isSameHost(address, source)
}

// mayBeNamesake reports whether a registry describes another file than the one that the lockfile names.
func (f *Fetcher) mayBeNamesake(e *graph.Entry, m *manifest.Package) bool {
	if e.Resolved == "" || npmjs.Hosts(e.Resolved) || isSameHost(m.Tarball, e.Resolved) {
		return false
	}
	return f.isOnAnotherHost(e) || integrity.Contradicts(e.Integrity, m.Hashes)
}

// CacheKey returns an entry's key among those of its Registry.
// An archive's URL may come to serve other content, so its hash counts too.
func (f *Fetcher) CacheKey(e *graph.Entry, source string) string {
	if source != "" && !f.isOnAnotherHost(e) {
		return e.RecordID()
	}
	return e.RecordID() + " " + e.Resolved + " " + e.Version + " " + e.Integrity
}

// ArchiveURL returns where an entry's archive is, as a record would have it. It is "" for a git repository.
func (f *Fetcher) ArchiveURL(e *graph.Entry) string {
	switch source := f.Registry(e); {
	case e.Kind == model.KindGit:
		return ""
	case e.Kind == model.KindGitHub:
		return registry.GitHubArchive(e.Resolved, e.Commit)
	case source != "" && !f.hasOwnAddress(e, source):
		return f.config.Conceal(specifier.TarballURL(source, e.Name, e.Version), e.Name)
	}
	return e.Resolved
}

// Tarball returns the address of a registry's package whose entry has none. It is "" where the address is to come from
// each user's settings: at the default registry, at one person's mirror, and if the address is concealed.
func (f *Fetcher) Tarball(e *graph.Entry, m *manifest.Package) string {
	if e.Resolved != "" {
		return ""
	}
	route := f.config.Route(e.Name)
	if route.Committed().URL != route.URL || route.IsConcealed() || secret.IsConcealed(m.Tarball) {
		return ""
	}
	published, isUsual := specifier.ParseTarballURL(m.Tarball)
	version := e.Version
	if isUsual { // A registry may have tidied a version such as 1.01.0, and kept the name of its file.
		version = published.Version
	}
	switch {
	case route.URL == "" && version == e.Version:
		return ""
	case route.URL == "" || f.followsDocument(route, m.Tarball, e.Name):
		return m.Tarball
	}
	return specifier.TarballURL(route.URL, e.Name, version)
}

// followsDocument reports whether a package is downloaded from the address in its registry's document.
// A proxy may have left its upstream's address there, to which the proxy's login must not go.
func (f *Fetcher) followsDocument(route *config.Route, tarball, name string) bool {
	if f.config.Dialect == model.Berry && !route.IsForced() && !route.IsRelocated() {
		// Berry locks any address that it cannot derive, so without one it goes to the usual place.
		return specifier.IsUsualTarball(tarball, route.URL, name)
	}
	if addr.Parse(tarball).HasOriginOf(addr.Parse(route.URL)) {
		return true
	}
	_, isAtOtherRegistry := specifier.ParseTarballURL(tarball)
	return specifier.IsHTTP(tarball) && !isAtOtherRegistry
}

// Shown returns where an entry's manifest is from, for a message. source is its Registry.
func (f *Fetcher) Shown(e *graph.Entry, source string) string {
	if source == "" {
		return e.Resolved
	}
	return f.config.Conceal(source, e.Name)
}
