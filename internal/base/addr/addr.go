// Package addr takes addresses apart and compares them.
//
// Lockfiles, settings and registries spell one address in several ways: with or without the default port, with capitals
// in the host, and with a space or its escape. Unlike net/url, this package also reads what is no valid URL, such as an
// address with ${NAME} in place of a private part, and it allocates nothing for an ordinary one.
package addr

import (
	"net/netip"
	"net/url"
	"strings"
)

// Address is SCHEME://LOGIN@HOST:PORT/PATH in its parts. Any of them may be absent.
type Address struct {
	// Scheme is in lower case.
	Scheme string
	// Login is the user information, as it is written.
	Login string
	// Host is in lower case. It ends with the port, unless that is the scheme's default.
	Host string
	// Rest is the path, the query and the fragment, as they are written.
	Rest string
}

// Parse reads a URL, the //HOST/PATH of a key in .npmrc, or git's USER@HOST:PATH, whose Host then ends with a part of the path.
func Parse(text string) (a Address) {
	if slash := strings.IndexByte(text, '/'); slash >= 0 && strings.HasPrefix(text[slash:], "//") {
		if scheme, hasColon := strings.CutSuffix(text[:slash], ":"); hasColon || slash == 0 {
			a.Scheme, text = strings.ToLower(scheme), text[slash+len("//"):]
		}
	}
	start, end := 0, 0
	for ; end < len(text) && !isDelimiter(text[end]); end++ {
		if text[end] == '@' {
			a.Login, start = text[:end], end+1
		}
	}
	a.Host, a.Rest = strings.ToLower(text[start:end]), text[end:]
	if a.Scheme == "https" || a.Scheme == "" {
		a.Host = strings.TrimSuffix(a.Host, ":443")
	}
	if a.Scheme == "http" || a.Scheme == "" {
		a.Host = strings.TrimSuffix(a.Host, ":80")
	}
	return a
}

// Of returns the address of a request.
func Of(u *url.URL) Address { return Parse(u.String()) }

func isDelimiter(c byte) bool { return c == '/' || c == '?' || c == '#' }

// Origin returns SCHEME://HOST, which is the part that is never private. It is "" without a host.
func (a Address) Origin() string {
	if a.Host == "" {
		return ""
	}
	return a.Scheme + "://" + a.Host
}

// Hostname returns the host without any port.
func (a Address) Hostname() string { return (&url.URL{Host: a.Host}).Hostname() }

// IsLoopback reports whether the address is on this machine.
func (a Address) IsLoopback() bool {
	ip, _ := netip.ParseAddr(a.Hostname())
	return a.Hostname() == "localhost" || ip.IsLoopback()
}

// Path returns the path with its escapes undone.
func (a Address) Path() string {
	path := a.Rest
	if end := strings.IndexAny(path, "?#"); end >= 0 {
		path = path[:end]
	}
	if plain, err := url.PathUnescape(path); err == nil {
		return plain
	}
	return path
}

// HasOriginOf reports whether two addresses have the same scheme, host and port.
func (a Address) HasOriginOf(other Address) bool {
	return a.Scheme == other.Scheme && a.Host == other.Host
}

// Under reports whether an address is base or lies below it, however the two are spelled, and returns what follows base.
// base has no final slash. Nothing is under "".
func Under(address, base string) (rest string, ok bool) {
	if base == "" {
		return "", false
	}
	rest, ok = strings.CutPrefix(address, base)
	if !ok || rest != "" && !isDelimiter(rest[0]) {
		a, b := Parse(address), Parse(base)
		rest, ok = cutEscaped(a.Rest, b.Rest)
		ok = ok && a.HasOriginOf(b) && a.Login == b.Login
	}
	return rest, ok && (rest == "" || isDelimiter(rest[0]))
}

// cutEscaped is strings.CutPrefix for two paths, in which a byte is the same as its escape.
func cutEscaped(path, prefix string) (rest string, ok bool) {
	for prefix != "" && path != "" {
		var got, wanted byte
		got, path = nextByte(path)
		if wanted, prefix = nextByte(prefix); got != wanted {
			return "", false
		}
	}
	return path, prefix == ""
}

func nextByte(path string) (c byte, rest string) {
	const escape = len("%20")
	if path[0] == '%' && len(path) >= escape {
		if plain, err := url.PathUnescape(path[:escape]); err == nil {
			return plain[0], path[escape:]
		}
	}
	return path[0], path[1:]
}

// Escape returns an address with escapes for the bytes that a request cannot carry: spaces, control characters and all
// beyond ASCII. Yarn escapes those when it downloads, and Bun does not.
func Escape(address string) string {
	needsEscape := func(c byte) bool { return c-'!' > '~'-'!' }
	first := 0
	for first < len(address) && !needsEscape(address[first]) {
		first++
	}
	if first == len(address) {
		return address
	}
	const digits = "0123456789ABCDEF"
	rest := Parse(address).Rest
	escaped := []byte(strings.TrimSuffix(address, rest))
	for _, c := range []byte(rest) {
		if needsEscape(c) {
			escaped = append(escaped, '%', digits[c>>4], digits[c&0xf])
		} else {
			escaped = append(escaped, c)
		}
	}
	return string(escaped)
}
