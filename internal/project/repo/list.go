package repo

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// findTop returns the top of the git repository that a folder is in, and what git ignores there. A folder is its own
// top if it is in no repository, in one that ignores it, or in one that is the user's whole home.
func findTop(start string) (top string, ignored map[string]bool) {
	home, _ := os.UserHomeDir()
	for top = start; top == start || top != home; top = filepath.Dir(top) {
		if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
			if ignored = askGit(top); !hides(ignored, top, start) {
				return top, ignored
			}
			break
		}
		if top == filepath.Dir(top) {
			break
		}
	}
	return start, nil
}

// hides reports whether the package.json in start, or a folder above it, is among what git ignores or never lists.
func hides(ignored map[string]bool, top, start string) bool {
	relative, _ := filepath.Rel(top, start) // start is in top
	for name := path.Join(filepath.ToSlash(relative), "package.json"); name != "."; name = path.Dir(name) {
		if ignored[name] || isWrittenByTools(name) {
			return true
		}
	}
	return ignored["."]
}

// askGit returns the files and folders that git ignores. It knows what is tracked although a rule matches it, and the
// rules outside the work tree. It returns nil if git cannot tell.
func askGit(top string) map[string]bool {
	// A repository's own settings could name a program as its monitor.
	git := exec.Command("git", "-c", "core.fsmonitor=false",
		"ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	git.Dir = top
	output, err := git.Output()
	if err != nil {
		return nil
	}
	ignored := map[string]bool{}
	for name := range strings.SplitSeq(string(output), "\x00") {
		ignored[strings.TrimSuffix(name, "/")] = true
	}
	return ignored
}

// list adds the files in a folder. It follows no link. If ignored is nil, the .gitignore files decide.
func (r *Repository) list(folder string, ignored map[string]bool) {
	w := walker{Repository: r, first: folder, byGit: ignored}
	w.walk(folder, Ignores{})
	slices.Sort(r.Files)
}

type walker struct {
	*Repository
	first string
	byGit map[string]bool
}

func (w walker) walk(folder string, ignores Ignores) {
	entries, err := os.ReadDir(w.OnDisk(folder))
	if err != nil {
		w.Unread = append(w.Unread, folder)
		return
	}
	for _, entry := range entries {
		switch {
		case entry.Name() == ".git" && folder != w.first:
			w.inner = append(w.inner, folder)
			return
		case entry.Name() == ".gitignore" && entry.Type().IsRegular() && w.byGit == nil:
			text, _ := w.Read(path.Join(folder, entry.Name())) // git too goes on without it
			ignores = ignores.With(folder, text)
		}
	}
	for _, entry := range entries {
		name := path.Join(folder, entry.Name())
		switch {
		case w.byGit[name] || isIgnored(ignores.rules, name, entry.IsDir()):
			w.ignored[name] = true
		case isWrittenByTools(name):
		case entry.IsDir():
			w.walk(name, ignores)
		case entry.Type()&fs.ModeSymlink != 0:
			w.Files, w.links[name] = append(w.Files, name), true
		case entry.Type().IsRegular():
			w.Files = append(w.Files, name)
		}
	}
}

// isWrittenByTools reports whether git or a package manager makes a file or folder, with all that is in it.
func isWrittenByTools(name string) bool {
	base := path.Base(name)
	if path.Base(path.Dir(name)) == ".yarn" {
		return slices.Contains([]string{
			"berry", "cache", "plugins", "releases", "sdks", "unplugged", "versions", "install-state.gz", "build-state.yml",
		}, base)
	}
	return base == "node_modules" || base == ".git" || base == ".pnp" || strings.HasPrefix(base, ".pnp.")
}
