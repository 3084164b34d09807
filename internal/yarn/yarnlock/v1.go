package yarnlock

import (
	"fmt"
	"path"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// v1Entry fills in e, which has its patterns.
func (r *reader) v1Entry(b *block, e *graph.Entry) error {
	var resolved, hashes string
	for f, nested := range children(b.fields) {
		switch f.key {
		case "version":
			e.Version = f.value
		case "resolved":
			resolved = f.value
		case "integrity":
			hashes = f.value
		case "dependencies":
			e.Dependencies = r.pairsOf(nested)
		case "optionalDependencies":
			e.OptionalDependencies = r.pairsOf(nested)
		case "name", "uid", "registry", "permissions", "prebuiltVariants", "devDependencies", "peerDependencies":
		default:
			// A dependency that has lost its indentation would otherwise vanish.
			if f.value != "" && semver.ParseRange(f.value) != nil {
				return fmt.Errorf("has the unknown field %q, which looks like a misplaced dependency", f.key)
			}
		}
	}
	if e.Version == "" && resolved == "" {
		return errNoVersion
	}
	e.Name, _, _ = specifier.Split(e.Patterns[0])
	address, fragment, _ := strings.Cut(resolved, "#")
	if e.Integrity = integrity.Strongest(hashes); e.Integrity == "" {
		e.Integrity = integrity.FromHex(fragment)
	}
	r.classifyV1(e, address, fragment)
	return checkVersion(e)
}

// classifyV1 sets the kind. "resolved" decides what Yarn installs; the patterns
// tell a registry's tarball from one that was asked for by its URL.
func (r *reader) classifyV1(e *graph.Entry, address, fragment string) {
	if dir, ok := strings.CutPrefix(e.Version, "workspace:"); ok { // from `bun install --yarn`
		setWorkspace(e, dir)
		return
	}
	address = specifier.ExpandShorthand(address) // from `bun install --yarn`
	exotic := exoticRange(e.Patterns)
	exoticURL, _, _ := strings.Cut(exotic, "#")
	if repository, commit, ok := specifier.HostedArchive(address); ok && address != exoticURL {
		setGit(e, repository, commit)
		return
	}
	protocol, target, isPath := specifier.Path(exotic)
	switch isURL := specifier.IsHTTP(address); {
	case specifier.IsGit(address), isURL && specifier.IsGit(exoticURL) && !isRegistryURL(address):
		setGit(e, address, fragment)
	case isURL && (address == exoticURL || exotic != "" && !isRegistryURL(address)):
		setTarball(e, address)
	case isURL:
		r.setRegistryV1(e, address)
	case specifier.Protocol(address) == "file":
		setPath(e, "file", specifier.Join(".", address[len("file:"):]))
	case isPath:
		setPath(e, protocol, specifier.Join(".", target))
	case address == "":
		setUninstallable(e, model.KindUnpinned, "")
	case specifier.Protocol(address) != "":
		setUninstallable(e, model.KindUnsupported, address)
	// What remains is a file name in the offline mirror.
	case specifier.IsHTTP(exotic) && !specifier.IsGit(exoticURL):
		setTarball(e, exoticURL)
	case exotic == "":
		r.setRegistryV1(e, "")
	default:
		setUninstallable(e, model.KindUnsupported, address)
	}
}

func isRegistryURL(address string) bool {
	_, ok := specifier.ParseTarballURL(address)
	return ok
}

// exoticRange returns the first range among the patterns that is a path or an address.
func exoticRange(patterns []string) string {
	for _, pattern := range patterns {
		if _, rng, _ := specifier.Split(pattern); (strings.ContainsAny(rng, ":/") || rng == ".") && specifier.Protocol(rng) != "npm" {
			return rng
		}
	}
	return ""
}

// setRegistryV1 finds the real name and version. An alias has the name only in
// its range, and where the URL disagrees with the entry, Yarn installs the URL.
func (r *reader) setRegistryV1(e *graph.Entry, address string) {
	for _, pattern := range e.Patterns {
		if _, rng, _ := specifier.Split(pattern); specifier.Protocol(rng) == "npm" {
			e.Name, _, _ = specifier.Split(rng[len("npm:"):])
			break
		}
	}
	if url, ok := specifier.ParseTarballURL(address); ok {
		r.followURL(e, url)
	}
	setRegistry(e, address)
}

// followURL gives the entry the name and version in its URL, and warns if it had others.
func (r *reader) followURL(e *graph.Entry, url specifier.Tarball) {
	version, ok := semver.Tidy(url.Version)
	if !ok || versionFault(e.Version) != nil { // Yarn refuses such an entry, whatever its URL says
		return
	}
	name := url.Name
	// A registry's path may end in what looks like a scope, or lack the package's.
	oneIsUnscoped := specifier.Scope(name) == "" || specifier.Scope(e.Name) == ""
	if oneIsUnscoped && path.Base(name) == path.Base(e.Name) {
		name = e.Name
	}
	if name == e.Name && specifier.SameRelease(version, e.Version) {
		return
	}
	r.Warnings.Addf(diag.VersionMismatch, e.Source, otherPackageInURL, e.Name, e.Version, name, version)
	e.Name, e.Version = name, version
}

const otherPackageInURL = "the entry says %s@%s, but its URL has %s@%s, which Yarn installs and bun.lock gets"
