//go:build unix

package verify

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// inOwnGroup also takes the terminal from a command, so that one that asks for a password fails instead of waiting.
func inOwnGroup(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

// hasMembers reports whether a process is left in the group that leader started.
func hasMembers(leader *os.Process) bool { return syscall.Kill(-leader.Pid, 0) == nil }

func endGroup(leader *os.Process, byForce bool) {
	signal := syscall.SIGTERM
	if byForce {
		signal = syscall.SIGKILL
	}
	_ = syscall.Kill(-leader.Pid, signal) // it may have ended by itself
}

// withStrays adds the groups that descendants of the leaders have started, as task runners do. Only Linux tells them.
func withStrays(leaders []*os.Process) (groups []*os.Process) {
	isKnown := map[int]bool{syscall.Getpgrp(): true}
	var queue []int
	for _, leader := range leaders {
		groups, queue, isKnown[leader.Pid] = append(groups, leader), append(queue, leader.Pid), true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if group, err := syscall.Getpgid(queue[0]); err == nil && !isKnown[group] {
			groups, isKnown[group] = append(groups, &os.Process{Pid: group}), true
		}
		lists, _ := filepath.Glob("/proc/" + strconv.Itoa(queue[0]) + "/task/*/children")
		for _, list := range lists {
			text, _ := os.ReadFile(list)
			for word := range strings.FieldsSeq(string(text)) {
				if child, err := strconv.Atoi(word); err == nil {
					queue = append(queue, child)
				}
			}
		}
	}
	return groups
}
