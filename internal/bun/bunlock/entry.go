package bunlock

import (
	"encoding/base64"
	"fmt"
	"strings"
	"unicode"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Entry is the text in the slots of an entry of "packages", apart from its info object.
type Entry struct {
	// Name and Source are the two parts of its resolution.
	Name, Source string
	// Kind is what Bun takes the entry for, or "" if it cannot read the Source.
	Kind model.Kind
	// URL is where a registry package is, or "" for the usual place.
	URL string
	// Tag is a repository's commit, or the top folder of its archive on GitHub.
	Tag       string
	Integrity string
}

// Loader says which Bun reads a bun.lock, and with which settings.
type Loader struct {
	Target release.Target
	// Registry and Scopes are the registries that Bun is configured with. "" is the default one.
	Registry string
	Scopes   model.Pairs
}

// strictVersion is the first lockfileVersion under which Bun insists on sound hashes and tags.
const strictVersion = 2

// objection returns why Bun refuses to load a file with the entry, as the rest of a sentence about it.
// It returns "" for a valid entry. Both reading and printing go through it.
func (l Loader) objection(e Entry, lockfileVersion int) string {
	const notAllowed = ", which lockfileVersion %d does not allow"
	isStrict := lockfileVersion >= strictVersion
	needsSafeTag := e.Kind == model.KindGitHub && !l.Target.IsOld() || e.Kind == model.KindGit && isStrict
	switch {
	case e.Kind == "":
		return fmt.Sprintf("has %q where a version or a source belongs", e.Source)
	case e.Kind == model.KindRegistry && !l.Target.IsOld() && !isSafeName(e.Name):
		return fmt.Sprintf("has the invalid package name %q", e.Name)
	case needsSafeTag && !isSafeTag(e.Tag):
		return fmt.Sprintf("has the invalid git tag %q", e.Tag)
	case !isStrict:
		return ""
	case e.Integrity != "" && !hasReadableHash(e.Integrity):
		return fmt.Sprintf("has a malformed hash"+notAllowed, lockfileVersion)
	case e.Integrity == "" && e.URL != "" && !l.isInRegistry(e.Name, e.URL):
		return fmt.Sprintf("has a URL outside the configured registry and no hash"+notAllowed, lockfileVersion)
	}
	return ""
}

// isInRegistry reports whether a package's URL is below its own registry or the default one.
func (l Loader) isInRegistry(name, address string) bool {
	registry, isScoped := l.Scopes.Get(specifier.Scope(name))
	if !isScoped {
		registry = l.Registry
	}
	return registry != "" && strings.HasPrefix(address, registry+"/") || strings.HasPrefix(address, npmjs.URL()+"/")
}

// isSafeName reports whether a name stays inside the folder that Bun unpacks it into.
func isSafeName(name string) bool {
	for level := range strings.SplitSeq(name, "/") {
		if level == "" || level == "." || level == ".." {
			return false
		}
	}
	return !strings.ContainsFunc(name, func(r rune) bool { return r == '\\' || r == ':' || unicode.IsControl(r) })
}

// isSafeTag reports whether a tag can be one folder's name and one argument of git.
func isSafeTag(tag string) bool {
	if tag == "" || tag == "." || tag == ".." || tag[0] == '-' {
		return false
	}
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."
	return strings.Trim(tag, allowed) == ""
}

// hasReadableHash reports whether Bun can decode a hash of a space-separated list.
// Unlike us, it does not mind a digest that is too short or lacks its padding.
func hasReadableHash(list string) bool {
	for hash := range strings.SplitSeq(list, " ") {
		algorithm, digest, _ := strings.Cut(hash, "-")
		var buffer [64]byte
		decoded, err := base64.RawStdEncoding.Strict().AppendDecode(buffer[:0], []byte(strings.TrimRight(digest, "=")))
		if err == nil && len(decoded) > 0 && len(decoded) <= digestSize(algorithm) {
			return true
		}
	}
	return false
}

func digestSize(algorithm string) int {
	switch algorithm {
	case "sha1":
		return 20
	case "sha256":
		return 32
	case "sha384":
		return 48
	case "sha512":
		return 64
	}
	return 0
}
