//go:build !linux

package verify

import "os"

// Only Linux tells of a process that has left its command's group.

func adoptOrphans() {}

func withStrays(leaders []*os.Process) []*os.Process { return leaders }
