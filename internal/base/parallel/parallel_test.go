package parallel

import (
	"errors"
	"slices"
	"sync"
	"testing"
)

func TestEachCallsOnceForEachNumber(t *testing.T) {
	for _, n := range []int{0, 1, 1000} {
		calls := make([]int, n)
		Each(n, func(i int) { calls[i]++ })
		if !slices.Equal(calls, slices.Repeat([]int{1}, n)) {
			t.Errorf("the calls for %d are %v", n, calls)
		}
	}
}

// Each call waits for all the others, so the test ends only if they run at the same time.
func TestEachOnHasThatManyWorkers(_ *testing.T) {
	const workers = 50
	var started sync.WaitGroup
	started.Add(workers)
	EachOn(workers, workers, func(int) {
		started.Done()
		started.Wait()
	})
}

func TestStartRunsAStepOnceWithoutBeingAsked(t *testing.T) {
	started, fault := make(chan struct{}), errors.New("fault")
	result := Start(func() (int, error) {
		close(started)
		return 1, fault
	})
	<-started
	if n, err := result(); n != 1 || !errors.Is(err, fault) {
		t.Errorf("got %d, %v", n, err)
	}
}
