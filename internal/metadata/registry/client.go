// Package registry fetches manifests and archives over HTTP, with the project's
// credentials, bounded retries, and as many requests at once as a host will take.
package registry

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/yarn/config"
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
	attempts    = 4
	longestWait = 30 * time.Second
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
		case last.hopeless || stalls > 1 || tries >= attempts && (last.retryAfter == 0 || tries >= 2*attempts) || last.retryAfter > longestWait:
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
	body := &flow{Reader: reply.Body, watchdog: watchdog, timeout: timeout, deadline: time.Now().Add(60 * timeout), isHeld: r.size == limit.Reply}
	defer body.release()
	if err = r.read(limit.Reader(body, r.size)); err == nil {
		return nil
	} else if body.err != nil {
		return broken(ctx, u.Host, body.err)
	}
	_, isHuge := errors.AsType[*limit.TooLargeError](err)
	return &Failure{Cause: fmt.Sprintf("the reply of %s is %v", u.Host, err), Remedy: checkRegistry, Status: reply.StatusCode, final: !isHuge, hopeless: isHuge}
}

// authorize gives a request the login for its own URL, and no other.
func (c *Client) authorize(req *http.Request, name string) {
	req.Header.Del("Authorization")
	if login := c.config.Login(req.URL, name); login != nil && login.Authorization != "" {
		req.Header.Set("Authorization", login.Authorization)
	}
}
