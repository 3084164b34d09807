package registry

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"sync/atomic"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/yarn/config"
)

// attempt sends a request once. timeout is how long the host may be silent.
func (c *Client) attempt(h *host, r request, u *url.URL, timeout time.Duration) *Failure {
	h.startSending()
	defer h.stopSending()
	ctx, cancel := context.WithCancelCause(h.alive)
	defer cancel(nil)
	dog := newWatchdog(h, timeout, func() { cancel(errStalled) })
	defer dog.Stop()
	notice := time.AfterFunc(NoticeAfter, func() { c.notice(u, r.name) })
	defer notice.Stop()

	header := http.Header{"Accept": {r.accept}, "User-Agent": {c.UserAgent}}
	req := (&http.Request{Method: http.MethodGet, URL: u, Header: header}).WithContext(ctx)
	login := c.authorize(req, r, h)
	client := http.Client{Transport: byHost{c}, CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
		return c.redirect(next, earlier, r)
	}}
	began := time.Now()
	reply, err := client.Do(req)
	dog.hasReply.Store(true)
	if err != nil {
		return broken(ctx, u.Host, err)
	}
	defer reply.Body.Close()
	latency := time.Since(began)

	var fault *Failure
	if reply.StatusCode == http.StatusOK {
		fault = readBody(ctx, reply, r, &flow{Reader: reply.Body, watchdog: dog.Timer, timeout: timeout})
	} else {
		_, _ = io.CopyN(io.Discard, reply.Body, 4<<10) // so that the connection can be used again
		fault = refused(reply, login)
	}
	if fault == nil || fault.final {
		h.answered(latency)
	}
	return fault
}

func readBody(ctx context.Context, reply *http.Response, r request, body *flow) *Failure {
	// A reply may take as long as it likes while it flows, up to a limit for one that only drips.
	body.deadline, body.isHeld = time.Now().Add(60*body.timeout), r.size == limit.Reply
	defer body.release()
	err := r.read(limit.Reader(body, r.size))
	host := reply.Request.URL.Host
	switch {
	case err == nil:
		return nil
	case body.err != nil:
		return broken(ctx, host, body.err)
	}
	_, isHuge := errors.AsType[*limit.TooLargeError](err)
	cause := fmt.Sprintf("the reply of %s is %v", host, err)
	return &Failure{Cause: cause, Remedy: checkRegistry, Status: reply.StatusCode, final: !isHuge, hopeless: isHuge}
}

// authorize gives a request the login that Yarn would send with it. It returns the login that there is, sent or not.
// One that Yarn withholds is sent only after the host has asked for it.
func (c *Client) authorize(req *http.Request, r request, h *host) *config.Login {
	if r.isForGitHub {
		if r.gitHubToken != "" {
			req.Header.Set("Authorization", "Bearer "+r.gitHubToken)
		}
		return nil
	}
	login := c.config.Login(addr.Of(req.URL), r.name)
	if login != nil && login.Authorization != "" && (!login.IsWithheld || h.wantsLogins.Load()) {
		req.Header.Set("Authorization", login.Authorization)
	}
	for _, header := range c.config.Network(addr.Of(req.URL)).Headers {
		req.Header.Set(header.Name, header.Value)
	}
	return login
}

// redirect keeps a request's login on its host, as Yarn does, and takes it to no other.
func (c *Client) redirect(next *http.Request, earlier []*http.Request, r request) error {
	const most = 10
	switch {
	case r.isProbe:
		return http.ErrUseLastResponse
	case len(earlier) >= most:
		return errors.New("too many redirects")
	}
	first := earlier[0]
	isDowngrade := first.URL.Scheme == "https" && next.URL.Scheme != "https"
	if addr.Of(next.URL).Host == addr.Of(first.URL).Host && !isDowngrade {
		next.Header = first.Header.Clone()
	} else {
		next.Header = http.Header{"Accept": {r.accept}, "User-Agent": {c.UserAgent}}
	}
	return nil
}

// A watchdog ends a request whose host has been silent for too long.
type watchdog struct {
	*time.Timer
	hasReply atomic.Bool
}

// newWatchdog allows for a queue: while the host answers other requests, one that waits for its turn has not stalled.
func newWatchdog(h *host, timeout time.Duration, bark func()) *watchdog {
	const longestQueue = 10 // timeouts
	dog, began := &watchdog{}, time.Now()
	dog.Timer = time.AfterFunc(time.Hour, func() {
		left := timeout - h.silence()
		if !dog.hasReply.Load() && left > 0 && time.Since(began) < longestQueue*timeout {
			dog.Reset(left)
		} else {
			bark()
		}
	})
	dog.Reset(timeout)
	return dog
}
