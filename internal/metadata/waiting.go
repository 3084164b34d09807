package metadata

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"yarn2bun/internal/base/diag"
)

// waitNotices tells the user which host keeps a command waiting. It is safe for concurrent use.
type waitNotices struct {
	out     io.Writer
	command string

	mu sync.Mutex
	// told has the time at which each host was last named.
	told map[string]time.Time
}

func newWaitNotices(command string) *waitNotices {
	return &waitNotices{out: os.Stderr, command: command, told: map[string]time.Time{}}
}

// tell says that a host is slow to answer about the named package, unless it has said so lately.
func (n *waitNotices) tell(host, name string) {
	const pause = 30 * time.Second
	n.mu.Lock()
	defer n.mu.Unlock()
	if time.Since(n.told[host]) < pause {
		return
	}
	n.told[host] = time.Now()
	wipeBar := ""
	if n.out == os.Stderr && term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		wipeBar = "\r\x1b[K"
	}
	line := fmt.Sprintf("%s: waiting for %s to answer about %s", n.command, host, name)
	_, _ = fmt.Fprintln(n.out, wipeBar+diag.Printable(line)) // a notice that cannot be shown is no reason to stop
}
