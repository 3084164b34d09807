package registry

import (
	"net/http"
	"time"

	"github.com/cenkalti/backoff/v5"
)

// The attempts that one request gets.
const (
	// A host that cannot be reached rarely comes back soon.
	unreachableAttempts = 4
	// With these, the waits for a host that reports an error add up to more than Yarn's.
	errorAttempts = 7
	// A busy host that serves others meanwhile will get to this request too.
	busyAttempts = 30
	// A silent host gets twice the time at the second attempt.
	silentAttempts = 2
)

// lately is how recent an answer shows that a host is busy and not broken.
const lately = 2 * time.Second

// retries is the state of one request between its attempts.
type retries struct {
	request
	waits backoff.ExponentialBackOff
	// least is the attempts that Berry's httpRetry asks for.
	least        int
	longestAsked time.Duration

	attempts, stalls int
	hasAddedLogin    bool
}

func (c *Client) newRetries(r request) *retries {
	// The waits shrink with a short --timeout.
	first, longest := min(100*time.Millisecond, c.Timeout/300), min(8*time.Second, c.Timeout/4)
	return &retries{
		request: r, least: c.config.Retries + 1, longestAsked: max(c.Timeout, time.Minute),
		waits: backoff.ExponentialBackOff{InitialInterval: first, RandomizationFactor: 0.25, Multiplier: 3, MaxInterval: longest},
	}
}

// next returns how long to wait after a failure, and false if there is no further attempt.
// isServingOthers says whether the host has answered other requests lately.
func (r *retries) next(fault *Failure, isServingOthers bool) (wait time.Duration, mayRetry bool) {
	r.attempts++
	if fault.stalled {
		r.stalls++
	}
	isBusy := fault.Status == http.StatusTooManyRequests || fault.Status == http.StatusServiceUnavailable
	allowed := errorAttempts
	switch {
	case fault.hopeless || fault.retryAfter > r.longestAsked || r.stalls >= silentAttempts:
		return 0, false
	case r.isForGitHub && fault.Status == http.StatusTooManyRequests: // git has no such limit
		return 0, false
	case isBusy && isServingOthers:
		allowed = busyAttempts
	case r.isProbe && fault.retryAfter == 0:
		return 0, false
	case fault.isUnreachable:
		allowed = unreachableAttempts
	}
	return max(fault.retryAfter, r.waits.NextBackOff()), r.attempts < max(allowed, r.least)
}
