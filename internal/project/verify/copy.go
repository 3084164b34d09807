package verify

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/plan"
)

// A copier copies a repository so that nothing done in the copy reaches the original.
type copier struct {
	// from is a real path that has the repository and all else that is copied, and to is its place in the copy.
	from, to string
	// parts are what is copied: the repository, and the folders beside it that its projects install from.
	parts []string
	// written are the folders that an install or the plan writes in, and all above them.
	written map[string]bool
	skipped map[string]bool
}

// newCopier takes paths of the plan. needed may be above its top.
func newCopier(p *plan.Plan, needed, skipped []string) (*copier, error) {
	top, err := plan.RealPath(p.Top)
	if err != nil {
		return nil, err
	}
	c := &copier{from: filepath.Dir(top), parts: []string{top}, written: map[string]bool{}, skipped: map[string]bool{}}
	for _, name := range needed {
		onDisk := filepath.Join(top, name)
		for at := onDisk; !c.written[at]; at = filepath.Dir(at) {
			c.written[at] = true
		}
		if _, err := os.Lstat(onDisk); err == nil && !c.has(onDisk) {
			c.parts = append(c.parts, onDisk)
		}
		for !isWithin(onDisk, c.from) && c.from != filepath.Dir(c.from) {
			c.from = filepath.Dir(c.from)
		}
	}
	for _, name := range skipped {
		c.skipped[filepath.Join(top, name)] = true
	}
	return c, nil
}

func isWithin(file, folder string) bool {
	relative, err := filepath.Rel(folder, file)
	return err == nil && filepath.IsLocal(relative)
}

func (c *copier) has(file string) bool {
	return slices.ContainsFunc(c.parts, func(part string) bool { return isWithin(file, part) })
}

func (c *copier) inCopy(file string) string {
	return filepath.Join(c.to, strings.TrimPrefix(file, c.from))
}

// copyTo makes a copy in a new folder, and returns the top of the repository there.
func (c *copier) copyTo(ctx context.Context, folder string) (top string, err error) {
	c.to = folder
	for _, part := range c.parts {
		if err := os.MkdirAll(filepath.Dir(c.inCopy(part)), 0o777); err != nil {
			return "", err
		}
		if err := c.copy(ctx, part, c.inCopy(part)); err != nil {
			return "", err
		}
	}
	return c.inCopy(c.parts[0]), nil
}

// copy passes over what cannot be read, which a script could not use in the original either.
func (c *copier) copy(ctx context.Context, from, to string) error {
	info, err := os.Lstat(from)
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil, c.skipped[from], atomicfile.IsTemporary(from):
		return nil //nolint:nilerr // see above
	case filepath.Base(from) == ".git" && cleanup.GitFolder(filepath.Dir(from)) != "":
		return c.copyGit(ctx, cleanup.GitFolder(filepath.Dir(from)), to)
	case info.Mode()&fs.ModeSymlink != 0:
		return c.copyLink(ctx, from, to)
	}
	return c.copyContent(ctx, from, to, info)
}

func (c *copier) copyContent(ctx context.Context, from, to string, info fs.FileInfo) error {
	if info.Mode().IsRegular() {
		return copyFile(from, to, info)
	}
	if !info.IsDir() {
		return nil // a socket or a pipe
	}
	return c.copyFolder(ctx, from, to, info.Mode().Perm())
}

func (c *copier) copyFolder(ctx context.Context, from, to string, mode fs.FileMode, except ...string) error {
	if err := os.MkdirAll(to, mode|0o700); err != nil {
		return err
	}
	entries, _ := os.ReadDir(from)
	for _, entry := range entries {
		if slices.Contains(except, entry.Name()) {
			continue
		}
		if err := c.copy(ctx, filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())); err != nil {
			return err
		}
	}
	return nil
}

// copyFile keeps the time of the last change, which make and its like go by.
func copyFile(from, to string, info fs.FileInfo) error {
	source, err := os.Open(from)
	if err != nil {
		return nil //nolint:nilerr // see copy
	}
	defer source.Close()
	_ = os.Remove(to) // two parts may overlap
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return cmp.Or(err, target.Close(), os.Chmod(to, info.Mode().Perm()), os.Chtimes(to, info.ModTime(), info.ModTime()))
}

// copyLink keeps a link within the copy if it leads to what is copied. Otherwise a file, or a folder that is written
// in, is copied in its place.
func (c *copier) copyLink(ctx context.Context, from, to string) error {
	written, err := os.Readlink(from)
	if err != nil {
		return nil //nolint:nilerr // see copy
	}
	target := written
	if !filepath.IsAbs(target) {
		target = filepath.Join(filepath.Dir(from), target)
	}
	resolved, _ := filepath.EvalSymlinks(from)
	info, err := os.Stat(from)
	switch {
	case c.has(target) && !filepath.IsAbs(written):
		target = written
	case c.has(target):
		target = c.inCopy(target)
	case c.has(resolved):
		target = c.inCopy(resolved)
	case err == nil && (info.Mode().IsRegular() || c.written[from]):
		return c.copyContent(ctx, from, to, info)
	}
	if err := os.Symlink(target, to); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

// copyGit gives the copy a repository of its own, which reads the objects of the original.
// Scripts ask git for the commit, and an install may set up hooks.
func (c *copier) copyGit(ctx context.Context, own, to string) error {
	shared := own
	if named, err := os.ReadFile(filepath.Join(own, "commondir")); err == nil { // that of a linked work tree
		if shared = strings.TrimSpace(string(named)); !filepath.IsAbs(shared) {
			shared = filepath.Join(own, shared)
		}
	}
	for _, folder := range slices.Compact([]string{shared, own}) {
		except := []string{"objects", "lfs", "modules", "worktrees", "commondir", "gitdir", "config", "config.worktree", "index.lock"}
		if err := c.copyFolder(ctx, folder, to, 0o777, except...); err != nil {
			return err
		}
	}
	original, _ := os.ReadFile(filepath.Join(shared, "config"))
	var config strings.Builder
	for line := range strings.Lines(string(original)) {
		if key, _, _ := strings.Cut(line, "="); !slices.Contains([]string{"worktree", "bare"}, strings.ToLower(strings.TrimSpace(key))) {
			config.WriteString(line)
		}
	}
	info := filepath.Join(to, "objects", "info")
	return cmp.Or(
		os.WriteFile(filepath.Join(to, "config"), []byte(config.String()), 0o600),
		os.MkdirAll(info, 0o777),
		os.WriteFile(filepath.Join(info, "alternates"), []byte(filepath.Join(shared, "objects")+"\n"), 0o666),
	)
}
