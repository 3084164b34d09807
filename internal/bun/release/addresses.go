package release

import (
	"net/url"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
)

// EntryURL returns the URL that bun.lock has for a registry package. address is its tarball's, or "" if that is at the
// usual place, and registry is that of its scope, or "" for the default one. Both may be concealed, and so may the result.
//
// The result is "" where Bun is to derive the URL from its settings: for the usual one at the default registry, and at
// a registry whose address is concealed. Bun 1.2 derives only the first, so it gets a concealed address if there is one.
func (t Target) EntryURL(name, version, address, registry string) string {
	switch {
	case address == "":
	case !secret.IsConcealed(address):
		if isUsualAtDefault(address, name, version) {
			return ""
		}
		return addr.Escape(address)
	case t == V12 || !specifier.IsUsualTarball(address, registry, name):
		return address
	}
	if registry == "" || secret.IsConcealed(registry) {
		return ""
	}
	return addr.Escape(specifier.TarballURL(registry, name, version))
}

// isUsualAtDefault reports whether Bun would derive an address from a package's name and version.
func isUsualAtDefault(address, name, version string) bool {
	if !npmjs.Hosts(address) {
		return false
	}
	tarball, _ := specifier.ParseTarballURL(address)
	return npmjs.Is(tarball.Registry) && tarball.Name == name && tarball.Version == version
}

// TakesForRepository reports whether this Bun takes the URL of a tarball for a git repository.
// It then cannot install the tarball, and ignores a bun.lock that has the URL as a package's resolution.
func (t Target) TakesForRepository(address string) bool {
	parsed, err := url.Parse(address)
	if err != nil {
		return false
	}
	if t == V12 {
		return hasGitHostName(address, parsed)
	}
	return isRepositoryPage(parsed)
}

// hasGitHostName is the rule of Bun 1.2, which goes by the first word of the host's name.
func hasGitHostName(address string, parsed *url.URL) bool {
	if parsed.User != nil {
		return false
	}
	if parsed.Host == "github.com" {
		isArchive := strings.HasSuffix(address, ".tgz") || strings.HasSuffix(address, ".tar.gz")
		return !isArchive && partAfterRepository(parsed) != "tarball"
	}
	word, _, _ := strings.Cut(parsed.Host, ".")
	return word == "github" || word == "gitlab" || word == "bitbucket"
}

// isRepositoryPage is the rule of Bun 1.3 and later, which know some of the download paths of five hosts.
func isRepositoryPage(parsed *url.URL) bool {
	page := partAfterRepository(parsed)
	hasRepository := strings.Contains(strings.Trim(parsed.Path, "/"), "/")
	switch strings.TrimPrefix(strings.ToLower(parsed.Hostname()), "www.") {
	case "github.com":
		return hasRepository && (page == "" || page == "tree")
	case "gitlab.com":
		return hasRepository && !strings.Contains(parsed.Path, "/-/") && !strings.Contains(parsed.Path, "/archive.tar.gz")
	case "bitbucket.org":
		return hasRepository && page != "get"
	case "git.sr.ht":
		return hasRepository && page != "archive"
	case "gist.github.com":
		return page != "raw"
	}
	return false
}

// partAfterRepository returns the PAGE of the path /OWNER/REPO/PAGE/..., or "".
func partAfterRepository(parsed *url.URL) string {
	parts := strings.Split(strings.TrimPrefix(parsed.Path, "/"), "/")
	if len(parts) < 3 {
		return ""
	}
	return parts[2]
}

// GitAddress returns an entry's git address in the form that this Bun reads.
// Bun 1.2 and 1.3 write "git+git://" as 1.5 does, but they read only "git://".
func (t Target) GitAddress(resolved string) string {
	if t.IsOld() && strings.HasPrefix(resolved, "git+git:") {
		return strings.TrimPrefix(resolved, "git+")
	}
	return resolved
}
