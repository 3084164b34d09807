// Package heap suits the runtime to a short run.
package heap

import (
	"os"
	"runtime/debug"
)

// Tune does nothing if the user has tuned the runtime.
func Tune() {
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") == "" {
		// Nearly all that we allocate lives until the exit, so collecting early finds little.
		debug.SetGCPercent(-1)
		preferHugePages()
		debug.SetMemoryLimit(400 << 20)
	}
}
