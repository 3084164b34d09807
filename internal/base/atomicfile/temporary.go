package atomicfile

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"
)

const (
	temporaryMark = ".yarn2bun-"
	tokenLength   = 8
	tokenLetters  = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
)

// TemporaryName returns a new name for a file or a folder beside path, such as .yarn2bun-4KQ7ZM2A.tmp.
func TemporaryName(path string) string {
	return filepath.Join(filepath.Dir(path), temporaryMark+rand.Text()[:tokenLength]+".tmp")
}

// IsTemporary reports whether the last name of a path is one that TemporaryName gives.
func IsTemporary(path string) bool {
	start, isOurs := cutToken(filepath.Base(path))
	return isOurs && start == temporaryMark
}

// cutToken returns what a name has before the random token and ".tmp".
func cutToken(name string) (start string, hasToken bool) {
	name, isTmp := strings.CutSuffix(name, ".tmp")
	at := len(name) - tokenLength
	if !isTmp || at < 0 || strings.Trim(name[at:], tokenLetters) != "" {
		return "", false
	}
	return name[:at], true
}

// IsLeftOver is IsTemporary, and also knows the names of release 0.1: .NAME.4KQ7ZM2A.tmp, beside a file called NAME.
func IsLeftOver(path string) bool {
	start, hasToken := cutToken(filepath.Base(path))
	if !hasToken || start == temporaryMark {
		return hasToken
	}
	if len(start) < len(".x.") || start[0] != '.' || start[len(start)-1] != '.' {
		return false
	}
	name := start[1 : len(start)-1]
	_, err := os.Lstat(filepath.Join(filepath.Dir(path), name))
	return err == nil || name == "bun.lock" || name == "bunfig.toml"
}

// Sweep removes what a killed process has left in a folder. The caller holds the Lock that such a process takes.
func Sweep(folder string) {
	entries, _ := os.ReadDir(folder) // a folder that is not there has nothing
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), ".tmp") {
			continue
		}
		if path := filepath.Join(folder, entry.Name()); IsLeftOver(path) {
			_ = os.RemoveAll(path)
		}
	}
}

// Lock waits until no other process has the lock of a file or folder, and takes it. If it must wait, it calls onWait
// first. The lock ends with the process at the latest. Where the system has no locks, it does nothing.
func Lock(path string, onWait func()) (unlock func()) {
	file, err := os.Open(path)
	if err != nil {
		return func() {}
	}
	if isBusy(file) {
		onWait()
		waitForLock(file)
	}
	return func() { _ = file.Close() }
}

// IsFree reports whether it is certain that no process has the Lock of a path.
func IsFree(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return hasLocks && !isBusy(file)
}
