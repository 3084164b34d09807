package secret

import (
	"strings"
	"unicode"
)

// IsConcealed reports whether an address has a variable, or Mask for a part of its path, in place of what is private.
func IsConcealed(address string) bool {
	if !strings.Contains(address, Mask) {
		return strings.Contains(address, "${")
	}
	return strings.Contains(address, "${") || strings.Contains(address, "/"+Mask+"/") || strings.HasSuffix(address, "/"+Mask)
}

// Tokens returns the parts of an address's path that read like a token, which some registries take there.
func Tokens(address string) (tokens []string) {
	const beforePath = 3 // the scheme, nothing, and the host
	parts := strings.Split(address, "/")
	for _, part := range parts[min(beforePath, len(parts)):] {
		for word := range strings.SplitSeq(part, "-") {
			if isRandom(word) {
				tokens = append(tokens, part)
				break
			}
		}
	}
	return tokens
}

// isRandom spares the words of a UUID, with which Azure names projects and feeds.
func isRandom(word string) bool {
	hasDigit := strings.ContainsFunc(word, unicode.IsDigit)
	hasBothCases := word != strings.ToLower(word) && word != strings.ToUpper(word)
	return len(word) >= 10 && hasDigit && hasBothCases || len(word) >= 20 && (hasDigit || hasBothCases)
}
