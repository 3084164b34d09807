package metadata

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// progress is a bar on one line of a terminal. A nil one shows nothing. It is safe for concurrent use.
type progress struct {
	out   io.Writer
	total int

	mu    sync.Mutex
	done  int
	drawn time.Time // when the bar was last drawn; zero if it never was
}

// newProgress returns a bar on stderr if that is a terminal, and else nil.
func newProgress(total int) *progress {
	if total == 0 || !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progress{out: os.Stderr, total: total}
}

const (
	barWidth       = 40
	redrawInterval = 50 * time.Millisecond
)

// step counts one package. A bar that cannot be drawn is no reason to stop.
func (p *progress) step() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done = min(p.done+1, p.total)
	if time.Since(p.drawn) >= redrawInterval {
		p.drawn = time.Now()
		_, _ = io.WriteString(p.out, "\r"+p.line())
	}
}

// line never gets shorter, so each covers the one before.
func (p *progress) line() string {
	filled := strings.Repeat("█", barWidth*p.done/p.total)
	return fmt.Sprintf("metadata %3d%% |%-*s| (%d/%d)", 100*p.done/p.total, barWidth, filled, p.done, p.total)
}

// close wipes the bar, and leaves the cursor at the start of its line.
func (p *progress) close() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.drawn.IsZero() {
		_, _ = fmt.Fprintf(p.out, "\r%*s\r", len([]rune(p.line())), "")
	}
}
