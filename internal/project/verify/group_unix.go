//go:build unix

package verify

import (
	"os"
	"os/exec"
	"syscall"
)

// inOwnGroup also takes the terminal from a command, so that one that asks for a password fails instead of waiting.
func inOwnGroup(command *exec.Cmd) {
	adoptOrphans()
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
}

// hasMembers reports whether a process is left in the group that leader started.
func hasMembers(leader *os.Process) bool {
	for ended := 1; ended > 0; { // an adopted process counts until we have taken its status
		ended, _ = syscall.Wait4(-leader.Pid, nil, syscall.WNOHANG, nil)
	}
	return syscall.Kill(-leader.Pid, 0) == nil
}

func endGroup(leader *os.Process, byForce bool) {
	signal := syscall.SIGTERM
	if byForce {
		signal = syscall.SIGKILL
	}
	_ = syscall.Kill(-leader.Pid, signal) // it may have ended by itself
}
