//go:build unix

package gitrepo

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"yarn2bun/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

// The ssh here only notes how it was called, and connects to nothing.
func TestSSHCannotPrompt(t *testing.T) {
	if testing.Short() {
		t.Skip("needs git")
	}
	const ssh = "#!/bin/sh\necho \"$*\" >> \"$0.log\"\n(: < /dev/tty) 2> /dev/null && echo terminal >> \"$0.log\"\nexit 255\n"
	for _, command := range []string{"", "ssh -i key"} {
		dir := t.TempDir()
		testbed.WriteFiles(dir, "ssh", ssh)
		t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
		t.Setenv("GIT_SSH_COMMAND", command)
		if _, err := Manifest("git+ssh://git@example.invalid/a.git", "0123456", dir, time.Minute); err == nil {
			t.Error("the fetch succeeded")
		}
		calls, _ := os.ReadFile(filepath.Join(dir, "ssh.log"))
		testbed.Contains(t, string(calls), strings.TrimPrefix(command, "ssh "), "-o BatchMode=yes", "!terminal")
	}
}
