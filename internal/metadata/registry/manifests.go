package registry

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
)

// Package is one name at one registry, and the versions that are wanted of it.
type Package struct {
	client         *Client
	registry, name string
	route          *versionRoute

	mu     sync.Mutex
	wanted []string
	// listed has the wanted versions from the list of all, once that was fetched.
	listed  map[string]*manifest.Package
	listErr error
}

// Want announces that a version will be asked for, so that one list of all versions can serve several.
func (c *Client) Want(registry, name, version string) *Package {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := c.packages[[2]string{registry, name}]
	if p == nil {
		if c.routes[registry] == nil {
			c.routes[registry] = &versionRoute{}
		}
		p = &Package{client: c, registry: registry, name: name, route: c.routes[registry]}
		c.packages[[2]string{registry, name}] = p
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.wanted, p.listed, p.listErr = append(p.wanted, version), nil, nil
	return p
}

// The forms of a package's list of versions. The abbreviated one lacks libc, and at some registries os, cpu or
// peerDependenciesMeta too.
const (
	whole       = "application/json"
	abbreviated = "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*"
)

// Manifest returns a wanted version from /NAME/VERSION, which is small, or else from /NAME.
//
// Yarn asks only for /NAME, so registries do what they like with the other: GitLab redirects it to the public
// registry, where a stranger may have the name. Anything but a direct and complete answer is therefore ignored.
func (p *Package) Manifest(version string) (*manifest.Package, error) {
	var incomplete *manifest.Package
	if p.route.isWorthAsking() {
		m := p.alone(version)
		if m != nil && m.Hashes != "" {
			p.route.hits.Add(1)
			m.Certainty = manifest.Whole
			return m, nil
		}
		p.route.misses.Add(1)
		incomplete = m
	}
	m, err := p.fromList(version)
	if err != nil && incomplete != nil {
		incomplete.Certainty = manifest.Whole
		return incomplete, nil
	}
	return m, err
}

// A versionRoute counts how /NAME/VERSION fares at one registry.
type versionRoute struct{ hits, misses atomic.Int32 }

// isWorthAsking allows for the odd version that is gone.
func (r *versionRoute) isWorthAsking() bool {
	const few = 3
	return r.misses.Load() < max(few, r.hits.Load())
}

// alone returns nil unless /NAME/VERSION describes that very version.
func (p *Package) alone(version string) (m *manifest.Package) {
	r := p.request("/"+url.PathEscape(version), whole, func(l *jsonio.Lexer) { m = manifest.ReadPackage(l) })
	r.isProbe = true
	if p.client.get(r) != nil || m.Name != p.name && m.Name != "" || !specifier.SameRelease(m.Version, version) {
		return nil
	}
	return m
}

func (p *Package) fromList(version string) (*manifest.Package, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.listed == nil {
		p.listed = map[string]*manifest.Package{}
		p.listErr = p.client.get(p.request("", whole, p.readList))
		// The whole list may be too large, and Yarn v1 asks only for the abbreviated one.
		if fault, ok := errors.AsType[*Failure](p.listErr); ok && (fault.hopeless || fault.Status == http.StatusNotAcceptable) {
			p.listErr = p.client.get(p.request("", abbreviated, p.readList))
		}
	}
	if p.listErr == nil && p.listed[version] == nil {
		host := addr.Parse(p.registry).Host
		return nil, &Failure{Cause: host + " does not list the version", Remedy: checkRegistry, Status: http.StatusNotFound}
	}
	return p.listed[version], p.listErr
}

func (p *Package) readList(l *jsonio.Lexer) {
	l.Object(func(key string) {
		if key == "versions" {
			l.Object(func(listed string) { p.keep(l, listed) })
		} else {
			l.SkipRecursive()
		}
	})
}

// keep copies a wanted version out of the list, which is too large to hold on to.
func (p *Package) keep(l *jsonio.Lexer, listed string) {
	if i := slices.IndexFunc(p.wanted, func(version string) bool { return specifier.SameRelease(listed, version) }); i < 0 {
		l.SkipRecursive()
	} else if m, err := manifest.ParsePackage(strings.Clone(l.Raw())); err == nil {
		m.Certainty = manifest.Listed
		p.listed[p.wanted[i]] = m
	}
}

func (p *Package) request(suffix, accept string, parse func(*jsonio.Lexer)) request {
	name := strings.Replace(url.PathEscape(p.name), "%2F", "%2f", 1)
	read := func(body io.Reader) error { return readJSON(body, parse) }
	return request{address: p.registry + "/" + name + suffix, name: p.name, accept: accept, size: limit.Reply, read: read}
}

// readJSON returns errors that complete the sentence "the reply is".
func readJSON(body io.Reader, parse func(*jsonio.Lexer)) error {
	text, err := textfile.ReadAll(body, limit.Reply)
	if err != nil {
		return err
	}
	l := jsonio.NewLexer(text)
	parse(l)
	switch {
	case l.Finish() == nil:
		return nil
	case strings.HasPrefix(strings.TrimSpace(text), "<"):
		return errors.New("an HTML page, perhaps for logging in, instead of JSON")
	}
	return errors.New("not the JSON of a package")
}
