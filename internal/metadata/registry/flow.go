package registry

import (
	"errors"
	"io"
	"time"
)

// tiers bound the memory of the replies that are held whole: few at a time may pass each size.
var tiers = []struct {
	size   int
	places chan struct{}
}{{512 << 10, make(chan struct{}, 16)}, {8 << 20, make(chan struct{}, 1)}}

// A flow is a reply's body that keeps its watchdog quiet, and remembers whether the network failed.
type flow struct {
	io.Reader
	watchdog *time.Timer
	timeout  time.Duration
	deadline time.Time
	isHeld   bool

	read, tier int
	err        error
}

func (f *flow) Read(p []byte) (int, error) {
	if f.isHeld && f.tier < len(tiers) && f.read > tiers[f.tier].size {
		f.watchdog.Stop()
		began := time.Now()
		tiers[f.tier].places <- struct{}{}
		f.tier, f.deadline = f.tier+1, f.deadline.Add(time.Since(began))
	}
	f.watchdog.Reset(min(f.timeout, time.Until(f.deadline)))
	n, err := f.Reader.Read(p)
	if f.read += n; err != nil && !errors.Is(err, io.EOF) {
		f.err = err
	}
	return n, err
}

func (f *flow) release() {
	for _, tier := range tiers[:f.tier] {
		<-tier.places
	}
}
