package metadata

import (
	"strings"
	"testing"
)

func TestEachSlowHostIsNamedOnce(t *testing.T) {
	var out strings.Builder
	notices := newWaitNotices("pkgmeta")
	notices.out = &out
	notices.tell("example.com", "a")
	notices.tell("example.com", "b")
	notices.tell("example.org", "c")
	const want = "pkgmeta: waiting for example.com to answer about a\npkgmeta: waiting for example.org to answer about c\n"
	if out.String() != want {
		t.Errorf("got %q", out.String())
	}
}
