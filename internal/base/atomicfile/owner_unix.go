//go:build unix

package atomicfile

import (
	"os"
	"syscall"
)

// giveOwner gives path the owner and the group of like, as far as this user may.
func giveOwner(path string, like os.FileInfo) {
	if stat, ok := like.Sys().(*syscall.Stat_t); ok && os.Lchown(path, int(stat.Uid), int(stat.Gid)) != nil {
		_ = os.Lchown(path, -1, int(stat.Gid)) // only root may change the owner, but any member the group
	}
}
