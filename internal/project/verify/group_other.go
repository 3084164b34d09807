//go:build !unix

package verify

import (
	"os"
	"os/exec"
	"strconv"
)

// Windows has no groups of processes. There, the tree below a command is ended while the command still runs.

func inOwnGroup(*exec.Cmd) {}

func hasMembers(*os.Process) bool { return false }

func endGroup(leader *os.Process, _ bool) {
	_ = exec.Command("taskkill", "/t", "/f", "/pid", strconv.Itoa(leader.Pid)).Run() // it may have ended by itself
}
