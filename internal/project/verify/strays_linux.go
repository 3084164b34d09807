package verify

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// adoptOrphans keeps a process among our descendants when its parent ends, as that of a daemon does.
func adoptOrphans() {
	inherited()
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) // without it, a daemon outlives us
}

// inherited are the children that this process had before it started any, since a shell may hand its own over by exec.
var inherited = sync.OnceValue(func() []int { return childrenOf(os.Getpid()) })

// withStrays adds the groups that the commands' descendants have started, as task runners and daemons do.
func withStrays(leaders []*os.Process) []*os.Process {
	groups, isKnown := slices.Clone(leaders), map[int]bool{unix.Getpgrp(): true}
	for _, leader := range leaders {
		isKnown[leader.Pid] = true
	}
	ownSession, _ := unix.Getsid(0)
	queue := slices.DeleteFunc(childrenOf(os.Getpid()), func(child int) bool {
		session, _ := unix.Getsid(child)
		return session == ownSession || slices.Contains(inherited(), child) // each command has a new session
	})
	for ; len(queue) > 0; queue = queue[1:] {
		if group, err := unix.Getpgid(queue[0]); err == nil && !isKnown[group] {
			groups, isKnown[group] = append(groups, &os.Process{Pid: group}), true
		}
		queue = append(queue, childrenOf(queue[0])...)
	}
	return groups
}

func childrenOf(parent int) (children []int) {
	lists, _ := filepath.Glob("/proc/" + strconv.Itoa(parent) + "/task/*/children")
	for _, list := range lists {
		text, _ := os.ReadFile(list) // the thread may have ended
		for word := range strings.FieldsSeq(string(text)) {
			if child, err := strconv.Atoi(word); err == nil {
				children = append(children, child)
			}
		}
	}
	return children
}
