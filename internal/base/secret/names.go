package secret

import (
	"slices"
	"strings"
	"unicode"
)

// HasCredential reports whether a URL in text has a password or a token. A person's or a team's name does not
// count, which Bitbucket and Azure put into the address of a repository. Hide masks that too, to be safe.
func HasCredential(text string) bool {
	for l := range logins(text) {
		if !isPlainName(text[l.start:l.end], place(text[l.end:])) {
			return true
		}
	}
	return false
}

// isPlainName reports whether the user information before "@host/path" reads like a name, not like a random string.
func isPlainName(user, hostAndPath string) bool {
	if strings.ContainsAny(user, ":%=+$") {
		return false
	}
	if slices.Contains(strings.Split(hostAndPath, "/"), user) { // the owner of the repository
		return true
	}
	for _, prefix := range []string{"ghp_", "gho_", "ghs_", "ghu_", "github_pat_", "glpat-", "gldt-", "npm_"} {
		if strings.HasPrefix(user, prefix) {
			return false
		}
	}
	const longestWord = 19
	for word := range strings.FieldsFuncSeq(user, func(r rune) bool { return strings.ContainsRune("-_.", r) }) {
		hasInnerDigit := strings.ContainsFunc(strings.TrimRightFunc(word, unicode.IsDigit), unicode.IsDigit)
		if len(word) > longestWord || hasInnerDigit {
			return false
		}
	}
	return true
}
