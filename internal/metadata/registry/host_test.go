package registry

import (
	"testing"
	"time"
)

func TestWindowFollowsTheHost(t *testing.T) {
	h := newHost(30*time.Second, 8)
	answer := func(n int, latency time.Duration) {
		for range n {
			h.answered(latency)
		}
	}
	expect := func(when string, want int) {
		t.Helper()
		if h.window != want {
			t.Errorf("%s the window is %d, want %d", when, h.window, want)
		}
	}
	answer(2*maxRequests, 10*time.Second)
	expect("after answers that are all slow", maxRequests)
	h.slowDown()
	expect("after a refusal", maxRequests/2)
	answer(maxRequests/2, time.Millisecond)
	expect("after a full window of prompt answers", maxRequests/2+1)
	for range 10 {
		h.slowed = time.Time{}
		answer(1, 10*time.Second)
	}
	expect("in a queue", 8)
}
