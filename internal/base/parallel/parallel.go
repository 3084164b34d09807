// Package parallel runs independent steps side by side. The caller always takes part, so that nothing waits for a
// core that is busy.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"

	"yarn2bun/internal/base/heap"
)

// Each calls do for 0 to n-1 on as many cores as there are.
func Each(n int, do func(int)) { EachOn(runtime.GOMAXPROCS(0), n, do) }

// EachOn is Each for calls that mostly wait, of which up to workers run at a time.
func EachOn(workers, n int, do func(int)) { share(workers, n, do)() }

// Ahead starts Each on the other cores. The function that it returns does what is left, and waits for the rest.
func Ahead(n int, do func(int)) (finish func()) { return share(runtime.GOMAXPROCS(0), n, do) }

// share starts all the workers but one, and returns that one.
func share(workers, n int, do func(int)) func() {
	var next atomic.Int64
	var pending sync.WaitGroup
	pending.Add(n)
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(i)
			pending.Done()
		}
	}
	for range min(n, workers) - 1 {
		start(work)
	}
	return func() {
		work()
		pending.Wait()
	}
}

// Start begins a step on another core, and returns the function that waits for its result.
func Start[T any](step func() (T, error)) func() (T, error) {
	result := sync.OnceValues(step)
	start(func() { _, _ = result() })
	return result
}

func start(work func()) {
	go func() {
		heap.GrowStack()
		work()
	}()
}
