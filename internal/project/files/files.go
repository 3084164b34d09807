// Package files lists and reads the files of a project that git does not ignore, with or without a repository.
package files

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/textfile"
)

// List returns the regular files below root, in order and with slashes. It follows no link. It leaves out what
// package managers and git write, and repositories inside the project unless they hold one of the folders to keep.
// It also returns the folders that cannot be read.
func List(root string, keep []string) (files, unread []string) {
	w := walker{root: root, keep: keep, ignoredByGit: askGit(root)}
	w.walk(".", nil)
	slices.Sort(w.files)
	return w.files, w.unread
}

type walker struct {
	root string
	keep []string
	// ignoredByGit is nil if git cannot tell. Then the .gitignore files are read.
	ignoredByGit  map[string]bool
	files, unread []string
}

func (w *walker) walk(folder string, rules []rule) {
	entries, err := os.ReadDir(filepath.Join(w.root, folder))
	if err != nil {
		w.unread = append(w.unread, folder)
		return
	}
	for _, entry := range entries {
		switch {
		case entry.Name() == ".git" && folder != "." && !w.holdsKept(folder):
			return
		case entry.Name() == ".gitignore" && entry.Type().IsRegular() && w.ignoredByGit == nil:
			text, _ := Read(filepath.Join(w.root, folder, entry.Name()), Huge) // git too goes on without it
			rules = slices.Concat(rules, parseRules(folder, text))
		}
	}
	for _, entry := range entries {
		name := path.Join(folder, entry.Name())
		switch {
		case isWrittenByTools(entry.Name()) || w.ignoredByGit[name] || isIgnored(rules, name, entry.IsDir()):
		case entry.IsDir():
			w.walk(name, rules)
		case entry.Type().IsRegular():
			w.files = append(w.files, name)
		}
	}
}

func (w *walker) holdsKept(folder string) bool {
	return slices.ContainsFunc(w.keep, func(kept string) bool { return strings.HasPrefix(kept+"/", folder+"/") })
}

func isWrittenByTools(name string) bool {
	return name == "node_modules" || name == ".git" || name == ".yarn" || strings.HasPrefix(name, ".pnp.")
}

// askGit returns the files and folders that git ignores. It knows what is tracked although a rule matches it, and
// the rules outside the project. It returns nil without git, without a repository, or if that ignores the project.
func askGit(root string) map[string]bool {
	if _, found := Repository(root); !found {
		return nil
	}
	// A repository's own settings could name a program as its monitor.
	git := exec.Command("git", "-c", "core.fsmonitor=false",
		"ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	git.Dir = root
	output, err := git.Output()
	if err != nil {
		return nil
	}
	ignored := map[string]bool{}
	for name := range strings.SplitSeq(string(output), "\x00") {
		ignored[strings.TrimSuffix(name, "/")] = true
	}
	if ignored["."] || ignored["package.json"] {
		return nil
	}
	return ignored
}

// Repository reports whether root is in a git repository, and whether it is the top of it.
func Repository(root string) (isTop, found bool) {
	start, err := filepath.Abs(root)
	for folder := start; err == nil; folder = filepath.Dir(folder) {
		if _, err := os.Lstat(filepath.Join(folder, ".git")); err == nil {
			return folder == start, true
		}
		if folder == filepath.Dir(folder) {
			break
		}
	}
	return false, false
}

// Huge is the size in bytes above which a file is taken for data or for a bundle, and not for something written by hand.
const Huge = 1 << 20

// Read returns the text of a file as UTF-8 without a byte-order mark. Bytes of a legacy encoding stay as they are.
// It reports false for a file that cannot be read, is binary, or has more than most bytes.
func Read(name string, most int64) (string, bool) {
	file, err := os.Open(name)
	if err != nil {
		return "", false
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() > most {
		return "", false
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return "", false
	}
	text := string(data)
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		text, err = textfile.ReadAll(bytes.NewReader(data), 2*most)
	}
	return strings.TrimPrefix(text, "\uFEFF"), err == nil && !strings.Contains(text, "\x00")
}
