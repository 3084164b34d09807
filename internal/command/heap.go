package command

import (
	"os"
	"runtime/debug"
)

// tuneHeap suits the runtime to a short run, unless the user has tuned it.
func tuneHeap() {
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	// Nearly all that we allocate lives until the exit, so collecting early finds little.
	debug.SetGCPercent(-1)
	preferHugePages()
	debug.SetMemoryLimit(400 << 20)
}
