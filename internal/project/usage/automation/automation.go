// Package automation has what the finders for CI and for images share: which of Yarn's files a path names, and what a
// piece of shell text needs from the machine that it runs on.
package automation

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/usage"
)

// The lockfiles' names.
const (
	YarnLock = "yarn.lock"
	BunLock  = "bun.lock"
)

// BunCache is the folder of Bun's cache in a user's home.
const BunCache = ".bun/install/cache"

// IsYarnSettings reports whether a path or a glob names .yarnrc or .yarnrc.yml.
func IsYarnSettings(name string) bool { return strings.HasPrefix(path.Base(name), ".yarnrc") }

// IsYarnFolder reports whether a path or a glob names .yarn, something in it, or a file of Plug'n'Play.
func IsYarnFolder(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == ".yarn" || part == ".yarn*" || strings.HasPrefix(part, ".pnp.") || part == ".pnp*"
	})
}

// IsYarnCache reports whether a path names a folder in which some Yarn keeps packages by default.
func IsYarnCache(name string) bool {
	name = strings.ToLower(strings.TrimRight(strings.ReplaceAll(name, `\`, "/"), "/*"))
	name = "/" + strings.TrimSuffix(name, "/v6")
	for _, ending := range []string{
		"/.cache/yarn", "/caches/yarn", "/yarn/cache", "/.yarn", "/.yarn/cache", "/.yarn/berry", "/.yarn/berry/cache", "/.yarn-cache",
	} {
		if strings.HasSuffix(name, ending) {
			return true
		}
	}
	return false
}

// NestedProject reports whether a folder is in a project below the root that has a yarn.lock of its own.
// That project is moved by a run of its own.
func NestedProject(p *usage.Project, folder string) bool {
	return !path.IsAbs(folder) && p.OtherProjectAround(folder) != ""
}

// HasWord reports whether text has the word, and not as a part of a longer name or of a file's name.
func HasWord(text, word string) bool { return IndexWord(text, word) >= 0 }

// IndexWord returns the offset of the first place at which HasWord finds the word, or -1.
func IndexWord(text, word string) int {
	for from := 0; ; {
		n := strings.Index(text[from:], word)
		if n < 0 {
			return -1
		}
		start, end := from+n, from+n+len(word)
		if (start == 0 || !isNamePart(text[start-1])) && (end == len(text) || !isNamePart(text[end])) {
			return start
		}
		from = end
	}
}

func isNamePart(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || strings.IndexByte("_-./@", c) >= 0
}

// ReplacementOf returns advice for an environment variable of Yarn without which Bun would behave otherwise, or "".
func ReplacementOf(variable, value string) string {
	isOff := value == "false" || value == "0"
	switch strings.ToUpper(variable) {
	case "YARN_ENABLE_SCRIPTS":
		if isOff {
			return "give `bun install` the flag --ignore-scripts"
		}
	case "YARN_IGNORE_SCRIPTS":
		if !isOff {
			return "give `bun install` the flag --ignore-scripts"
		}
	case "YARN_PRODUCTION":
		if !isOff {
			return "give `bun install` the flag --production"
		}
	case "YARN_NPM_AUTH_TOKEN", "YARN_AUTH_TOKEN":
		return "name it NPM_CONFIG_TOKEN, or use it in .npmrc"
	case "YARN_NPM_REGISTRY_SERVER", "YARN_REGISTRY":
		return "name it NPM_CONFIG_REGISTRY"
	}
	return ""
}
