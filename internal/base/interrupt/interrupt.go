// Package interrupt turns a signal into a cancelled context, for work that must tidy up before the process ends.
package interrupt

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
)

// Error is the cause of a context that a signal has cancelled.
type Error struct{ Signal syscall.Signal }

func (Error) Error() string { return "interrupted" }

// ExitCode returns the code that a shell gives a process which this signal ends.
func (e Error) ExitCode() int { return 128 + int(e.Signal) }

// Watch returns a context that an interrupt, a request to end or a closed terminal cancels.
// Until stop is called, none of them ends the process.
func Watch() (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		select {
		case received := <-signals:
			number, _ := received.(syscall.Signal)
			cancel(Error{number})
		case <-ctx.Done():
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		cancel(nil)
	}
}

// untidy is held for reading by each Defer that has not yet tidied up.
var untidy sync.RWMutex

// Defer is for work whose caller would go on after an error. tidy runs once: when finish is called, or at a signal,
// which then ends the process as soon as all such work has tidied up.
func Defer(tidy func()) (finish func()) {
	untidy.RLock()
	ctx, stop := Watch()
	done := make(chan struct{})
	go func() {
		<-ctx.Done()
		tidy()
		untidy.RUnlock()
		if signal, isSignal := errors.AsType[Error](context.Cause(ctx)); isSignal {
			untidy.Lock()
			os.Exit(signal.ExitCode())
		}
		close(done)
	}()
	return func() {
		stop()
		<-done
	}
}
