//go:build !windows

package style

import "os"

// enableColours has nothing to do outside Windows.
func enableColours(*os.File) bool { return true }
