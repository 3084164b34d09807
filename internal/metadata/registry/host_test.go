package registry

import (
	"testing"
	"time"

	"yarn2bun/internal/yarn/config"
)

func TestWindowFollowsTheHost(t *testing.T) {
	h := New(&config.Config{}, time.Second, "test").host("example.com")
	answer := func(n int) {
		for range n {
			h.answered()
		}
	}
	if answer(2 * MaxRequests); h.window != MaxRequests {
		t.Errorf("the window grew to %d", h.window)
	}
	if h.slowDown(); h.window != MaxRequests/2 {
		t.Errorf("the window shrank to %d", h.window)
	}
	if answer(MaxRequests / 2); h.window != MaxRequests/2+1 {
		t.Errorf("the window grew again to %d", h.window)
	}
}
