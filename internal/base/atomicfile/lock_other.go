//go:build !unix

package atomicfile

import "os"

// hasLocks is false, since Windows cannot lock a folder.
const hasLocks = false

func isBusy(*os.File) bool { return false }

func waitForLock(*os.File) {}
