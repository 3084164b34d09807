// Package registry fetches manifests and archives over HTTP as Yarn would: with its logins, its proxies and
// certificates, and at least its patience. It sends as many requests at once as a host copes with.
package registry

import (
	"cmp"
	"io"
	"net/url"
	"sync"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/yarn/config"
)

// Options are what the command line adds to Yarn's settings.
type Options struct {
	// Timeout, if set, replaces Yarn's.
	Timeout   time.Duration
	UserAgent string
	// OnWait, if set, is called when a host has kept a request about the named package waiting for some seconds.
	OnWait func(host, name string)
}

// Client is safe for concurrent use. It sets up nothing until the first request.
type Client struct {
	Options
	config *config.Config

	mu       sync.Mutex
	hosts    map[string]*host // by origin
	packages map[[2]string]*Package
	routes   map[string]*versionRoute // by registry
}

// New returns a Client for a project's settings.
func New(c *config.Config, options Options) *Client {
	options.Timeout = cmp.Or(options.Timeout, c.Timeout)
	return &Client{
		Options: options, config: c,
		hosts: map[string]*host{}, packages: map[[2]string]*Package{}, routes: map[string]*versionRoute{},
	}
}

// Concurrency returns the most requests that a caller should make at a time.
func (c *Client) Concurrency() int {
	return min(cmp.Or(c.config.Concurrency, maxRequests), maxRequests)
}

// A request is one GET.
type request struct {
	address string
	// name is the package that it is about, which selects a scope's login.
	name   string
	accept string
	size   int64
	// read takes the body. It runs again for each attempt.
	read func(io.Reader) error

	// isProbe means that Yarn does not make this request, and there is another way to the same result.
	// It follows no redirect, is repeated only if the host asks for that, and its failure says nothing about the host.
	isProbe bool
	// isForGitHub means that it gets none of Yarn's logins, but gitHubToken if that is set.
	isForGitHub bool
	gitHubToken string
}

// Download passes the body of an archive's URL to read. name is the package in it.
func (c *Client) Download(address, name string, read func(io.Reader) error) error {
	return c.get(request{address: address, name: name, accept: "*/*", size: limit.PackedArchive, read: read})
}

// get makes a request, and repeats it as long as there is hope. Its error is a *Failure.
func (c *Client) get(r request) error {
	u, err := url.Parse(addr.Escape(r.address))
	if err != nil || u.Host == "" {
		return &Failure{Cause: "the URL is malformed", Remedy: "correct it in the lockfile"}
	}
	h := c.host(u)
	if err := h.admit(); err != nil {
		return err
	}
	defer h.dismiss()

	retries := c.newRetries(r)
	for {
		fault := c.attempt(h, r, u, c.Timeout<<retries.stalls)
		if fault == nil {
			return nil
		}
		if fault.wantsLogin && !retries.hasAddedLogin {
			retries.hasAddedLogin = true
			h.wantsLogins.Store(true)
			continue
		}
		if fault.final {
			return fault
		}
		if fault.isOverload() {
			h.slowDown()
		}
		wait, mayRetry := retries.next(fault, h.silence() < lately)
		if !mayRetry {
			if !r.isProbe && !r.isForGitHub {
				h.exhausted(fault)
			}
			return cmp.Or(h.whyDown(), error(fault))
		}
		if wait > NoticeAfter/2 {
			c.notice(u, r.name)
		}
		select {
		case <-time.After(wait):
		case <-h.alive.Done():
			return h.whyDown()
		}
	}
}

// NoticeAfter is how long we wait before we say so.
const NoticeAfter = 4 * time.Second

func (c *Client) notice(u *url.URL, name string) {
	if c.OnWait != nil {
		c.OnWait(u.Host, name)
	}
}

func (c *Client) host(u *url.URL) *host {
	c.mu.Lock()
	defer c.mu.Unlock()
	key := addr.Parse(u.Scheme + "://" + u.Host).Origin()
	if c.hosts[key] == nil {
		h := newHost(c.Timeout, c.config.UsualConcurrency)
		h.transport = c.lazyTransport(u)
		c.hosts[key] = h
	}
	return c.hosts[key]
}
