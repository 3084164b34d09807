package bunlock

import (
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// kindOf returns what Bun takes an entry for, given what follows the name in its resolution.
// Bun decides that by the text alone. The result is "" if Bun knows no such source.
func kindOf(source string, target release.Target) model.Kind {
	switch protocol := specifier.Protocol(source); {
	case protocol == "root", protocol == "workspace":
		return model.KindWorkspace
	case protocol == "link":
		return model.KindLink
	case protocol == "file":
		return model.KindFolder
	case protocol == "github":
		return model.KindGitHub
	case protocol == "npm", protocol == "patch", protocol == "catalog":
		return ""
	case protocol == "git+git" && target.IsOld():
		return ""
	case specifier.IsHTTP(source):
		return kindOfURL(source, target)
	case isArchive(source, target):
		return model.KindLocalTarball
	case isVersion(source):
		return model.KindRegistry
	case isPath(source):
		return ""
	case strings.Contains(source, ":"): // any other protocol passes for the host of a git address
		return model.KindGit
	case strings.Count(source, "/") == 1:
		return model.KindGitHub
	}
	return ""
}

// kindOfURL tells a tarball from a repository.
func kindOfURL(address string, target release.Target) model.Kind {
	if !target.TakesForRepository(address) {
		return model.KindTarball
	}
	if _, isOnGitHub := specifier.GitHubRepo(address); isOnGitHub {
		return model.KindGitHub
	}
	return model.KindGit
}

func isArchive(source string, target release.Target) bool {
	if target.IsOld() {
		return strings.HasSuffix(source, ".tgz") || strings.HasSuffix(source, ".tar.gz")
	}
	return specifier.IsArchive(strings.ToLower(source))
}

// isPath reports whether text starts as the path of a folder does.
func isPath(text string) bool {
	hasDrive := len(text) > 2 && text[1] == ':' && (text[2] == '/' || text[2] == '\\')
	return hasDrive || strings.HasPrefix(text, ".") || strings.HasPrefix(text, "/") || strings.HasPrefix(text, "~/")
}

// isVersion reports whether Bun reads text as one exact version: three numbers, and then anything but a fourth.
func isVersion(text string) bool {
	rest := strings.TrimLeft(text, "=v")
	for i := range 3 {
		afterNumber := strings.TrimLeftFunc(rest, func(r rune) bool { return '0' <= r && r <= '9' })
		if _, err := strconv.ParseUint(rest[:len(rest)-len(afterNumber)], 10, 64); err != nil {
			return false
		}
		var hasDot bool
		if rest, hasDot = strings.CutPrefix(afterNumber, "."); hasDot != (i < 2) {
			return false
		}
	}
	return true
}

// isReadableRange reports whether Bun can load a file in which a package has a dependency with this range.
// It takes nearly any text, since the keys and not the ranges say what a dependency gets.
func isReadableRange(rng string, target release.Target) bool {
	switch {
	case !strings.Contains(rng, ":"):
		return true
	case !isArchive(rng, target):
		return !isPath(rng)
	case !strings.Contains(rng, "://"):
		return true
	}
	protocol := specifier.Protocol(rng)
	return specifier.IsGit(rng) || slices.Contains([]string{"http", "https", "file", "npm", "patch"}, protocol)
}
