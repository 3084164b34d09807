package remote

import (
	"strings"

	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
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
	if address == "" || route.IsForced() || isUnder(address, route.URL, e.Name) {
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
	case route.URL != "" && hostOf(address) == hostOf(route.URL):
		return route.URL
	}
	return ""
}

// isUnder reports whether an address starts with each of the parts and a slash.
func isUnder(address string, parts ...string) bool {
	for _, part := range parts {
		if !strings.HasPrefix(address, part) || !strings.HasPrefix(address[len(part):], "/") {
			return false
		}
		address = address[len(part)+1:]
	}
	return true
}

// hostOf returns the host and port of a URL, or of git's user@host:path.
func hostOf(address string) string {
	if _, rest, hasScheme := strings.Cut(address, "://"); hasScheme {
		address = rest
	}
	authority, _, _ := strings.Cut(address, "/")
	return authority[strings.LastIndexByte(authority, '@')+1:]
}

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
	return source != "" && f.hasOwnAddress(e, source) && hostOf(address) != hostOf(source)
}

// mayBeNamesake reports whether a registry describes another file than the one that the lockfile names.
func (f *Fetcher) mayBeNamesake(e *graph.Entry, m *manifest.Package) bool {
	if e.Resolved == "" || npmjs.Hosts(e.Resolved) || hostOf(m.Tarball) == hostOf(e.Resolved) {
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

// Tarball returns the address for bun.lock of a registry's package whose entry has none. It is "" where Bun is to take
// the address from its settings: at the default registry, at one person's mirror, and if the address is concealed.
func (f *Fetcher) Tarball(e *graph.Entry, m *manifest.Package) string {
	if e.Resolved != "" {
		return ""
	}
	route := f.config.Route(e.Name)
	if route.Committed().URL != route.URL || route.IsConcealed() || secret.IsConcealed(m.Tarball) {
		return ""
	}
	// Bun derives a URL from the version, which is wrong where the registry has tidied a version such as 1.01.0.
	if published, ok := specifier.ParseTarballURL(m.Tarball); ok && published.Version != e.Version {
		return m.Tarball
	}
	switch {
	case route.URL == "":
		return ""
	case specifier.IsHTTP(m.Tarball):
		return m.Tarball
	}
	return specifier.TarballURL(route.URL, e.Name, e.Version)
}

// Shown returns where an entry's manifest is from, for a message. source is its Registry.
func (f *Fetcher) Shown(e *graph.Entry, source string) string {
	if source == "" {
		return e.Resolved
	}
	return f.config.Conceal(source, e.Name)
}
