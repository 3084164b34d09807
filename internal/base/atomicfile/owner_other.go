//go:build !unix

package atomicfile

import "os"

// giveOwner does nothing on Windows, where a new file inherits its folder's rights.
func giveOwner(string, os.FileInfo) {}
