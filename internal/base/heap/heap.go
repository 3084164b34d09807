// Package heap suits the runtime to a short run.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Tune does nothing if the user has tuned the runtime.
func Tune() {
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") == "" {
		// Nearly all that we allocate lives until the exit, so collecting early finds little.
		debug.SetGCPercent(-1)
		// With no limit at all, the runtime would give its own tables huge pages too, and leave those nearly empty.
		debug.SetMemoryLimit(900 << 20)
		preferHugePages()
		debug.SetMemoryLimit(400 << 20)
	}
	GrowStack()
}

// Expect says that at least this many bytes will be allocated soon, so that an idle core can have them made ready.
func Expect(bytes int) { expect(bytes, false) }

// ExpectLast is Expect for about all that the process will still allocate.
func ExpectLast(bytes int) { expect(bytes, true) }

// GrowStack gives a goroutine that is still shallow all the stack that it will need. Growing a deep stack looks up
// each function on it in the binary's tables, which maps megabytes of those.
//
//go:noinline
func GrowStack() {
	var frame [24 << 10]byte
	runtime.KeepAlive(&frame)
}
