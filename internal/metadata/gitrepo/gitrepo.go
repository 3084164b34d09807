// Package gitrepo reads the package.json of one commit of a repository. It checks nothing out, so no code of the repository runs.
package gitrepo

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"yarn2bun/internal/base/interrupt"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/scratch"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/specifier"
)

// protocols are those that a lockfile may make git speak. Others, such as ext, run commands.
const protocols = "https:http:ssh:git:file"

// Manifest returns the text of package.json at a commit, which must be hexadecimal.
// The repository is cloned into a temporary folder under parent, or the system's if that cannot be had.
func Manifest(address, commit, parent string, timeout time.Duration) (string, error) {
	address = specifier.CloneURL(address)
	_, host, _ := strings.Cut(address, "://")
	if strings.HasPrefix(address, "-") || strings.HasPrefix(host, "-") || strings.Contains(address, "@-") {
		return "", errors.New("its address would be an option to git")
	}
	if parent == "" || os.MkdirAll(parent, 0o700) != nil {
		parent = ""
	}
	folder, err := scratch.New(parent, "yarn2bun-git-")
	if err != nil {
		if folder, err = scratch.New("", "yarn2bun-git-"); err != nil {
			return "", err
		}
	}
	dir := folder.Path
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer interrupt.Defer(func() {
		cancel()
		_ = folder.Remove()
	})()
	if _, err := git(ctx, dir, "init", "--quiet", "--bare", "--template=", dir); err != nil {
		return "", err
	}
	if _, err := git(ctx, dir, "fetch", "--quiet", "--no-tags", "--depth=1", "--", address, commit); err != nil {
		if ctx.Err() != nil {
			return "", err
		}
		// Not every server hands out a commit by its hash.
		if _, err := git(ctx, dir, "fetch", "--quiet", "--", address, "+refs/*:refs/all/*"); err != nil {
			return "", err
		}
	}
	if _, err := git(ctx, dir, "cat-file", "-e", commit+"^{commit}"); err != nil {
		return "", errors.New("the repository does not have the commit")
	}
	text, err := git(ctx, dir, "cat-file", "blob", commit+":package.json")
	if err != nil && ctx.Err() == nil {
		return "{}", nil // Yarn installs a repository without one
	}
	return text, err
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	options := []string{"--git-dir=" + dir, "-c", "gc.auto=0", "-c", "maintenance.auto=false"}
	cmd := exec.CommandContext(ctx, "git", append(options, args...)...)
	// In a git hook these point into the user's own repository.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains([]string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR"}, name)
	})
	cmd.Env = append(cmd.Env, "GIT_TERMINAL_PROMPT=0", "GCM_INTERACTIVE=never", "GIT_ALLOW_PROTOCOL="+protocols)
	if isRemote := args[0] == "fetch"; isRemote {
		cmd.Env = append(cmd.Env, quietSSH(ctx, dir)...)
		detach(cmd)
	}
	var messages bytes.Buffer
	cmd.Stderr, cmd.WaitDelay = &messages, time.Second
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return "", fmt.Errorf("cannot run git: %w", err)
	}
	text, readErr := textfile.ReadAll(out, limit.Manifest)
	_, _ = io.Copy(io.Discard, out)
	if err := cmd.Wait(); ctx.Err() != nil {
		return "", errors.New("git takes too long")
	} else if err != nil {
		first, _, _ := strings.Cut(strings.TrimSpace(messages.String()), "\n")
		return "", fmt.Errorf("git says: %s", secret.Hide(cmp.Or(strings.TrimSpace(first), err.Error())))
	}
	return text, readErr
}
