//go:build unix

package gitrepo

import (
	"os/exec"
	"syscall"
)

// detach takes the terminal from a command, so that nothing it starts can prompt there. A timeout ends all of them.
func detach(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
