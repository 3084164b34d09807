package registry

import (
	"context"
	"sync"
	"time"
)

// MaxRequests is the most that one host gets at once.
const MaxRequests = 256

const (
	firstWindow, leastWindow = 64, 4
	// patience is how many requests in a row may use up their attempts before the host counts as down.
	patience = 3
)

// A host admits a window of requests. The window grows with each answer and
// halves when the host pushes back. A request keeps its place while it waits to
// try again.
type host struct {
	// alive ends, with the reason, when the host is down.
	alive  context.Context
	giveUp context.CancelCauseFunc

	mu             sync.Mutex
	vacancy        *sync.Cond
	window, active int
	credit         int // answers since the window last grew
	slowed         time.Time
	failures       int
}

func (c *Client) host(name string) *host {
	c.mu.Lock()
	defer c.mu.Unlock()
	h := c.hosts[name]
	if h == nil {
		h = &host{window: firstWindow}
		h.alive, h.giveUp = context.WithCancelCause(context.Background())
		h.vacancy, c.hosts[name] = sync.NewCond(&h.mu), h
	}
	return h
}

// enter waits for a place, and returns the reason instead if the host is down.
func (h *host) enter() error {
	h.mu.Lock()
	defer h.mu.Unlock()
	for h.active >= h.window && h.alive.Err() == nil {
		h.vacancy.Wait()
	}
	err := context.Cause(h.alive)
	if err == nil {
		h.active++
	}
	return err
}

func (h *host) leave() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.active--
	h.vacancy.Signal()
}

func (h *host) answered() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.failures = 0
	// Once it has pushed back, the window grows by one for each full window.
	if h.credit++; h.window < MaxRequests && (h.slowed.IsZero() || h.credit >= h.window) {
		h.window, h.credit = h.window+1, 0
		h.vacancy.Signal()
	}
}

func (h *host) slowDown() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if time.Since(h.slowed) > 50*time.Millisecond { // one burst of refusals counts once
		h.window, h.credit, h.slowed = max(h.window/2, leastWindow), 0, time.Now()
	}
}

func (h *host) exhausted(why *Failure) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.failures++; h.failures >= patience {
		h.giveUp(why)
		h.vacancy.Broadcast()
	}
}
