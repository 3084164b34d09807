package command

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets a stage write ahead while the next is still starting or busy. It has no effect on other files.
func widenPipe(file *os.File) { _, _ = unix.FcntlInt(file.Fd(), unix.F_SETPIPE_SZ, 1<<20) }
