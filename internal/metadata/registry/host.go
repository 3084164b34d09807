package registry

import (
	"context"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
)

// The sizes of a host's window.
const (
	maxRequests = 256
	firstWindow = 64
	leastWindow = 2
)

// failuresUntilDown is how many requests in a row may use up their attempts before the host counts as down.
const failuresUntilDown = 3

// A host gets a window of requests at a time. The window grows with each prompt answer. It halves when the host
// pushes back, or when its answers take so much longer than its fastest that the requests must be queueing.
type host struct {
	transport func() (http.RoundTripper, error)
	// alive ends, with the reason, when the host is down.
	alive  context.Context
	giveUp context.CancelCauseFunc
	// wantsLogins means that it has refused a request for which Yarn withholds the login.
	wantsLogins atomic.Bool
	// An answer within prompt is no sign of a queue, and a queue shrinks the window no further than to Yarn's own.
	prompt      time.Duration
	yarnsWindow int

	mu     sync.Mutex
	window int
	// admitted counts the requests under way, with those that wait to try again, and sending those on the wire.
	admitted, sending gate
	credit            int // answers since the window last grew
	fastest           time.Duration
	lastAnswer        time.Time
	slowed            time.Time
	failures          int
}

// A gate lets no more requests through than the window has room for.
type gate struct {
	count   int
	vacancy sync.Cond
}

func newHost(timeout time.Duration, yarnsWindow int) *host {
	h := &host{window: firstWindow, prompt: timeout / 10, yarnsWindow: max(yarnsWindow, leastWindow), fastest: timeout}
	h.alive, h.giveUp = context.WithCancelCause(context.Background())
	h.admitted.vacancy.L, h.sending.vacancy.L = &h.mu, &h.mu
	return h
}

func (h *host) enter(g *gate) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for g.count >= h.window && h.alive.Err() == nil {
		g.vacancy.Wait()
	}
	g.count++
}

func (h *host) leave(g *gate) {
	h.mu.Lock()
	defer h.mu.Unlock()
	g.count--
	g.vacancy.Signal()
}

// admit waits for a place, and returns the reason instead if the host is down.
func (h *host) admit() error {
	h.enter(&h.admitted)
	err := h.whyDown()
	if err != nil {
		h.dismiss()
	}
	return err
}

func (h *host) dismiss()      { h.leave(&h.admitted) }
func (h *host) startSending() { h.enter(&h.sending) }
func (h *host) stopSending()  { h.leave(&h.sending) }

// whyDown returns nil for a host that we have not given up.
func (h *host) whyDown() error { return context.Cause(h.alive) }

// answered notes a reply that settles its request. latency is the time until its header came.
func (h *host) answered(latency time.Duration) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.failures, h.lastAnswer, h.fastest = 0, time.Now(), min(h.fastest, latency)
	if latency > h.prompt && latency > 4*h.fastest {
		h.halve(h.yarnsWindow, h.prompt)
		return
	}
	// Once it has had to shrink, the window grows by one for each full window.
	h.credit++
	if h.window < maxRequests && (h.slowed.IsZero() || h.credit >= h.window) {
		h.window, h.credit = h.window+1, 0
		h.admitted.vacancy.Signal()
		h.sending.vacancy.Signal()
	}
}

func (h *host) slowDown() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.halve(leastWindow, 50*time.Millisecond)
}

// halve shrinks the window, unless it did so within the pause: one burst of bad news counts once.
func (h *host) halve(least int, pause time.Duration) {
	if time.Since(h.slowed) > pause {
		h.window, h.credit, h.slowed = max(h.window/2, min(least, h.window)), 0, time.Now()
	}
}

// silence returns the time since the last answer, which is very long if there was none.
func (h *host) silence() time.Duration {
	h.mu.Lock()
	defer h.mu.Unlock()
	return time.Since(h.lastAnswer)
}

// exhausted notes a request that has used up its attempts.
func (h *host) exhausted(why *Failure) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.failures++
	if h.failures >= failuresUntilDown {
		h.giveUp(why)
		h.admitted.vacancy.Broadcast()
		h.sending.vacancy.Broadcast()
	}
}
