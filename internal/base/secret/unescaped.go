package secret

import (
	"net/netip"
	"strings"
)

// wordEnds are the characters at which a URL in a text ends.
const wordEnds = "\"' \t\r\n"

func upTo(text, ends string) string {
	if end := strings.IndexAny(text, ends); end >= 0 {
		return text[:end]
	}
	return text
}

// unescapedLoginLength finds a password with a "/", "?" or "#", which people type into a URL although they end its host.
// rest follows the "://". The result is 0 unless the start of rest makes no sense as a host, and a later part does.
func unescapedLoginLength(rest string) int {
	authority := upTo(rest, wordEnds+"/?#")
	first := authority[strings.LastIndexByte(authority, '@')+1:]
	if !strings.Contains(authority, ":") || isFullHost(first) {
		return 0
	}
	word := upTo(rest, wordEnds)
	_, isWellFormed := cutPort(first)
	for at := len(authority); at < len(word); at++ {
		if word[at] != '@' {
			continue
		}
		host := upTo(word[at+1:], "/?#,")
		_, hasForm := cutPort(host)
		mayBeScope := word[at-1] == '/'
		if isFullHost(host) || hasForm && !isWellFormed && !mayBeScope {
			return at
		}
	}
	return 0
}

// cutPort returns the name in NAME or NAME:PORT, and false for a text of another form.
func cutPort(host string) (name string, ok bool) {
	name, port, hasPort := strings.Cut(host, ":")
	const letters = "abcdefghijklmnopqrstuvwxyz0123456789.-_"
	isName := name != "" && strings.Trim(strings.ToLower(name), letters) == ""
	return name, isName && (!hasPort || port != "" && isDigits(port))
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// isFullHost reports whether text is an IP address or a name with a domain. A version is neither.
func isFullHost(text string) bool {
	name, ok := cutPort(text)
	if !ok {
		return strings.HasPrefix(text, "[")
	}
	if _, err := netip.ParseAddr(name); err == nil || name == "localhost" {
		return true
	}
	first, _, hasDot := strings.Cut(name, ".")
	return hasDot && !isDigits(first) && !isDigits(name[strings.LastIndexByte(name, '.')+1:])
}
