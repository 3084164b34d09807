// Package secret keeps the credentials in URLs out of records, messages and the cache.
package secret

import (
	"iter"
	"net/url"
	"strings"
)

// Mask stands for the user information of a URL.
const Mask = "***"

// gitUser is the name that git hosts give everybody. Without a password it is no secret.
// A Vault still collects it, since release 0.1 hid it in the streams that it wrote.
const gitUser = "git"

// A login is the user information of a URL, by its offsets in a text.
type login struct {
	start, end int
	encodings  int // how often the URL was percent-encoded
}

// A spelling is the "://", "@" and "/" of a URL, which Berry encodes in locators.
type spelling struct {
	scheme, at, slash string
	encodings         int
}

var spellings = []spelling{
	{"://", "@", "/", 0},
	{"%3A//", "@", "/", 0},
	{"%3A%2F%2F", "%40", "%2F", 1},
	{"%253A%252F%252F", "%2540", "%252F", 2},
}

// logins yields what may be a credential. A bare user name counts, since
// tokens are passed that way, unless the scheme is ssh.
func logins(text string) iter.Seq[login] {
	return func(yield func(login) bool) {
		// Nearly all URLs of a lockfile have one host, so it is examined once.
		plainHost := ""
		for _, sep := range spellings {
			if sep.scheme[0] == '%' && !strings.Contains(text, "%") {
				return
			}
			for start := 0; ; {
				n := strings.Index(text[start:], sep.scheme)
				if n < 0 {
					break
				}
				scheme := text[:start+n]
				start += n + len(sep.scheme)
				if plainHost != "" && sep.encodings == 0 && strings.HasPrefix(text[start:], plainHost) {
					continue
				}
				at := sep.loginLength(text[start:], scheme)
				if at <= 0 {
					plainHost = startOfPlainURL(text[start:])
					continue
				}
				if !yield(login{start, start + at, sep.encodings}) {
					return
				}
			}
		}
	}
}

// startOfPlainURL returns the HOST/ with which rest starts, if no URL that starts so can have a login, and else "".
func startOfPlainURL(rest string) string {
	host := upTo(rest, wordEnds+"/@%")
	if !strings.HasPrefix(rest[len(host):], "/") || !isFullHost(host) {
		return ""
	}
	return rest[:len(host)+len("/")]
}

// loginLength returns the length of the user information at the start of rest, or 0. before ends with the scheme.
func (sep spelling) loginLength(rest, before string) int {
	authority, _, _ := strings.Cut(rest, sep.slash)
	isHTTP := strings.HasSuffix(before, "http") || strings.HasSuffix(before, "https")
	if isHTTP && sep.encodings == 0 && strings.Contains(authority, ":") {
		if length := unescapedLoginLength(rest); length > 0 {
			return length
		}
	}
	if !strings.Contains(authority, sep.at) {
		return 0
	}
	authority = upTo(authority, wordEnds+"#")
	at := max(strings.LastIndex(authority, sep.at), 0)
	if strings.HasSuffix(before, "ssh") && !strings.ContainsAny(authority[:at], ":%") {
		return 0
	}
	return at
}

// Hide returns text with Mask in place of the credentials of its URLs.
func Hide(text string) string {
	var hidden strings.Builder
	done := 0
	for l := range logins(text) {
		if user := text[l.start:l.end]; user == Mask || user == gitUser {
			continue
		}
		if l.start < done { // in another encoding, or inside the last one, which the next round takes
			return Hide(hidden.String() + text[done:])
		}
		hidden.WriteString(text[done:l.start])
		hidden.WriteString(Mask)
		done = l.end
	}
	if done == 0 {
		return text
	}
	return hidden.String() + text[done:]
}

// IsHidden reports whether Hide has changed text.
func IsHidden(text string) bool { return strings.Contains(text, "//"+Mask+"@") }

// Vault remembers the credentials in a project's files, by host and path.
type Vault map[string]string

// Collect adds the credentials of the URLs in text.
func (v Vault) Collect(text string) {
	for l := range logins(text) {
		user, rest := text[l.start:l.end], place(text[l.end:])
		for range l.encodings {
			user, _ = url.PathUnescape(user)
			rest, _ = url.PathUnescape(rest)
		}
		v[place(rest)] = user
	}
}

// place returns the "@host/path" at the start of text.
func place(text string) string {
	if end := strings.IndexAny(text, "\"', \t\r\n#&"); end >= 0 {
		text = text[:end]
	}
	text, _, _ = strings.Cut(text, "%20") // which bun.lock has for a space
	return strings.TrimSuffix(text, ":")
}

// Reveal undoes Hide. It reports false if the vault lacks a credential.
func (v Vault) Reveal(text string) (string, bool) {
	var revealed strings.Builder
	for {
		before, after, found := strings.Cut(text, "//"+Mask+"@")
		revealed.WriteString(before)
		if !found {
			return revealed.String(), true
		}
		user, ok := v[place("@"+after)]
		if !ok {
			return "", false
		}
		revealed.WriteString("//" + user + "@")
		text = after
	}
}
