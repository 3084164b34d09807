// Package registry fetches manifests and archives over HTTP, with the project's
// credentials, bounded retries, and as many requests at once as a host will take.
package registry

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"

	"yarn2bun/internal/config"
	"yarn2bun/internal/limit"
)

// Client is safe for concurrent use.
type Client struct {
	config    *config.Config
	timeout   time.Duration
	userAgent string
	transport func() (http.RoundTripper, error)

	mu       sync.Mutex
	hosts    map[string]*host
	packages map[[2]string]*Package
	// listsOnly has the registries that lack the /NAME/VERSION route.
	listsOnly sync.Map
}

// New returns a Client that gives up on a request once it has been silent for timeout.
func New(c *config.Config, timeout time.Duration, userAgent string) *Client {
	return &Client{
		config: c, timeout: timeout, userAgent: userAgent, hosts: map[string]*host{}, packages: map[[2]string]*Package{},
		transport: sync.OnceValues(func() (http.RoundTripper, error) { return newTransport(c.Network) }),
	}
}

// Failure is why a request failed, in words that do not name the package, so that equal causes can be grouped.
type Failure struct {
	Cause, Remedy string
	// Status is the HTTP status, or 0 if there was no whole reply.
	Status int

	retryAfter     time.Duration
	final, stalled bool
}

func (f *Failure) Error() string { return f.Cause }

// A request is one GET.
type request struct {
	address string
	// name is the package that it is about, which selects a scope's login.
	name   string
	accept string
	size   int64
	// read takes the body. It runs again for each attempt.
	read func(io.Reader) error
}

// Download passes the body of an archive's URL to read.
func (c *Client) Download(address, name string, read func(io.Reader) error) error {
	return c.get(request{address, name, "*/*", limit.PackedArchive, read})
}

const (
	attempts      = 4
	longestWait   = 30 * time.Second
	checkNetwork  = "check the network, the proxy and the registry's address"
	checkRegistry = "check the registry's address and your login"
)

func (c *Client) get(r request) error {
	u, err := url.Parse(r.address)
	if err != nil || u.Host == "" {
		return &Failure{Cause: "the URL is malformed", Remedy: "correct it in the lockfile"}
	}
	h := c.host(u.Host)
	if err := h.enter(); err != nil {
		return err
	}
	defer h.leave()
	tries, stalls := 0, 0
	waits := &backoff.ExponentialBackOff{InitialInterval: 100 * time.Millisecond, RandomizationFactor: 0.5, Multiplier: 3, MaxInterval: longestWait}
	var last *Failure
	_, _ = backoff.Retry(h.alive, func() (none struct{}, _ error) {
		tries++
		if last = c.attempt(h.alive, r, u, c.timeout<<stalls); last == nil || last.final {
			h.answered()
			return none, nil
		}
		if last.Status == http.StatusTooManyRequests || last.Status == http.StatusServiceUnavailable {
			h.slowDown()
		}
		if last.stalled {
			stalls++
		}
		switch {
		case stalls > 1 || tries >= attempts && (last.retryAfter == 0 || tries >= 2*attempts) || last.retryAfter > longestWait:
			h.exhausted(last)
			return none, nil
		case last.retryAfter > 0:
			return none, &backoff.RetryAfterError{Duration: last.retryAfter}
		}
		return none, last
	}, backoff.WithBackOff(waits))
	if last == nil {
		return nil
	} else if err := context.Cause(h.alive); err != nil && !last.final {
		return err
	}
	return last
}

var errStalled = errors.New("stalled")

func (c *Client) attempt(ctx context.Context, r request, u *url.URL, timeout time.Duration) *Failure {
	transport, err := c.transport()
	if err != nil {
		return &Failure{Cause: err.Error(), Remedy: "correct the setting", final: true}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(timeout, func() { cancel(errStalled) })
	defer watchdog.Stop()

	req := (&http.Request{Method: http.MethodGet, URL: u, Header: http.Header{"Accept": {r.accept}, "User-Agent": {c.userAgent}}}).WithContext(ctx)
	c.authorize(req, r.name)
	client := http.Client{Transport: transport, CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
		if len(earlier) >= 10 {
			return errors.New("too many redirects")
		}
		next.Header.Del("Referer")
		c.authorize(next, r.name)
		return nil
	}}
	reply, err := client.Do(req)
	if err != nil {
		return broken(ctx, u.Host, err)
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		_, _ = io.CopyN(io.Discard, reply.Body, 4<<10) // so that the connection can be used again
		return c.refused(reply, r.name)
	}
	// A reply may take as long as it likes while it flows, up to a limit for one that only drips.
	body := &flow{Reader: reply.Body, watchdog: watchdog, timeout: timeout, deadline: time.Now().Add(60 * timeout)}
	if err = r.read(limit.Reader(body, r.size)); err == nil {
		return nil
	} else if body.err != nil {
		return broken(ctx, u.Host, body.err)
	}
	return &Failure{Cause: fmt.Sprintf("the reply of %s is %v", u.Host, err), Remedy: checkRegistry, Status: reply.StatusCode, final: true}
}

// authorize gives a request the login for its own URL, and no other.
func (c *Client) authorize(req *http.Request, name string) {
	req.Header.Del("Authorization")
	if login := c.config.Login(req.URL, name); login != nil && login.Authorization != "" {
		req.Header.Set("Authorization", login.Authorization)
	}
}

// A flow is a reply's body that keeps its watchdog quiet, and remembers whether the network failed.
type flow struct {
	io.Reader
	watchdog *time.Timer
	timeout  time.Duration
	deadline time.Time
	err      error
}

func (f *flow) Read(p []byte) (int, error) {
	f.watchdog.Reset(min(f.timeout, time.Until(f.deadline)))
	n, err := f.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		f.err = err
	}
	return n, err
}

// broken describes a request that got no whole reply.
func broken(ctx context.Context, host string, err error) *Failure {
	if errors.Is(context.Cause(ctx), errStalled) {
		return &Failure{Cause: host + " does not answer in time", Remedy: checkNetwork + ", or raise --timeout", stalled: true}
	}
	if fault, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return &Failure{Cause: fmt.Sprintf("the certificate of %s is not trusted: %v", host, fault.Err), Remedy: "name your certificate authority with cafile or httpsCaFilePath", final: true}
	}
	if fault, ok := errors.AsType[*net.OpError](err); ok && (fault.Op == "dial" || fault.Op == "proxyconnect") {
		reason := fault.Error()
		if lookup, ok := errors.AsType[*net.DNSError](err); ok {
			reason = lookup.Err
		}
		return &Failure{Cause: "cannot reach " + host + ": " + reason, Remedy: checkNetwork}
	}
	if _, isNetwork := errors.AsType[*net.OpError](err); isNetwork || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return &Failure{Cause: host + " breaks off its replies", Remedy: checkNetwork}
	}
	if fault, ok := errors.AsType[*url.Error](err); ok {
		err = fault.Err // without the URL, which names the package
	}
	return &Failure{Cause: fmt.Sprintf("cannot fetch from %s: %v", host, err), Remedy: checkNetwork}
}

// refused describes a reply with another status than 200.
func (c *Client) refused(reply *http.Response, name string) *Failure {
	status, at := reply.StatusCode, reply.Request.URL
	f := &Failure{Status: status, Cause: fmt.Sprintf("%s answers %d %s", at.Host, status, http.StatusText(status)), Remedy: "try again later"}
	if status >= 500 && status != http.StatusNotImplemented || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout {
		wait := reply.Header.Get("Retry-After")
		if seconds, err := strconv.ParseUint(wait, 10, 31); err == nil {
			f.retryAfter = time.Duration(seconds) * time.Second
		} else if when, err := http.ParseTime(wait); err == nil {
			f.retryAfter = max(time.Until(when), 0)
		}
		return f
	}
	f.final, f.Remedy = true, checkRegistry
	if login := c.config.Login(at, name); login != nil && login.Unset != "" {
		f.Remedy = "set the environment variable " + login.Unset + ", which the login for this registry needs"
	} else if login == nil && (status == http.StatusUnauthorized || status == http.StatusForbidden) {
		f.Remedy = "add a login for this registry to .npmrc or .yarnrc.yml"
	}
	return f
}
