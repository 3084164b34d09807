package registry

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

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
		p = &Package{client: c, registry: registry, name: name}
		c.packages[[2]string{registry, name}] = p
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.wanted, p.listed, p.listErr = append(p.wanted, version), nil, nil
	return p
}

// Manifest returns a wanted version from /NAME/VERSION, which is small, or else from the abbreviated /NAME.
func (p *Package) Manifest(version string) (*manifest.Package, error) {
	if _, skip := p.client.listsOnly.Load(p.registry); !skip {
		var m *manifest.Package
		err := p.read("/"+url.PathEscape(version), "application/json", func(l *jsonio.Lexer) { m = manifest.ReadPackage(l) })
		if fault, _ := errors.AsType[*Failure](err); err == nil && specifier.SameRelease(m.Version, version) {
			return m, nil
		} else if err != nil && (fault == nil || !fault.final || fault.Status == 0) {
			return nil, err
		}
	}
	m, err := p.fromList(version)
	if err == nil {
		p.client.listsOnly.Store(p.registry, true)
	}
	return m, err
}

func (p *Package) fromList(version string) (*manifest.Package, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.listed == nil {
		p.listed = map[string]*manifest.Package{}
		p.listErr = p.read("", "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8", func(l *jsonio.Lexer) {
			l.Object(func(key string) {
				if key == "versions" {
					l.Object(func(listed string) { p.keep(l, listed) })
				} else {
					l.SkipRecursive()
				}
			})
		})
	}
	if p.listErr == nil && p.listed[version] == nil {
		host, _, _ := strings.Cut(p.registry[strings.Index(p.registry, "//")+2:], "/")
		return nil, &Failure{Cause: host + " does not list the version", Remedy: checkRegistry, Status: http.StatusNotFound}
	}
	return p.listed[version], p.listErr
}

// keep copies a wanted version out of the list, which is too large to hold on to.
func (p *Package) keep(l *jsonio.Lexer, listed string) {
	if i := slices.IndexFunc(p.wanted, func(version string) bool { return specifier.SameRelease(listed, version) }); i < 0 {
		l.SkipRecursive()
	} else if m, err := manifest.ParsePackage(string(l.Raw())); err == nil {
		p.listed[p.wanted[i]] = m
	}
}

func (p *Package) read(suffix, accept string, parse func(*jsonio.Lexer)) error {
	name := strings.Replace(url.PathEscape(p.name), "%2F", "%2f", 1)
	return p.client.get(request{p.registry + "/" + name + suffix, p.name, accept, limit.Reply, func(body io.Reader) error {
		text, err := textfile.ReadAll(body, limit.Reply)
		if err != nil {
			return err
		}
		l := jsonio.NewLexer(text)
		if parse(l); l.Finish() == nil {
			return nil
		} else if strings.HasPrefix(strings.TrimSpace(text), "<") {
			return errors.New("an HTML page, perhaps for logging in, instead of JSON")
		}
		return errors.New("not the JSON of a package")
	}})
}
