// Package interrupt turns a signal into a cancelled context, for work that must tidy up before the process ends.
package interrupt

import (
	"context"
	"os"
	"os/signal"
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
