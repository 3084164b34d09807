// Package cleanup words the shell commands that remove what Yarn left in a project. It removes nothing itself.
package cleanup

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Project says what is in a project's folder. Its paths are relative to Root, and have slashes.
type Project struct {
	Root string
	// Workspaces are the folders of the root and the members.
	Workspaces []string
	// Kept are the files and folders that bun.lock refers to.
	Kept []string
}

// Commands returns the commands, to be run in the root, that remove Yarn's files and the node_modules that it made.
// What git tracks inside a node_modules stays, and so does a folder of that name that belongs to no workspace.
func (p Project) Commands() (commands []string) {
	add := func(command string, arguments []string) {
		if len(arguments) > 0 {
			commands = append(commands, command+" "+strings.Join(arguments, " "))
		}
	}
	add("rm -rf", quoteAll(p.yarnFiles()))

	var plain, mixed []string
	folders := p.modulesFolders()
	tracked := p.trackedIn(folders)
	for _, folder := range folders {
		if slices.ContainsFunc(tracked, func(file string) bool { return isWithin(file, folder) }) {
			mixed = append(mixed, folder)
		} else {
			plain = append(plain, folder)
		}
	}
	add("rm -rf", p.shorten(plain))
	add("git --literal-pathspecs clean -dfqx --", quoteAll(mixed))
	return commands
}

func (p Project) has(name string) bool {
	_, err := os.Lstat(filepath.Join(p.Root, name))
	return err == nil
}

func (p Project) yarnFiles() (files []string) {
	for _, name := range []string{
		"yarn.lock", ".yarn", ".yarnrc", ".yarnrc.yml", ".yarnclean",
		".pnp", ".pnp.js", ".pnp.cjs", ".pnp.loader.mjs", ".pnp.data.json",
	} {
		if p.has(name) {
			files = append(files, p.withoutKept(name)...)
		}
	}
	return files
}

// withoutKept returns a path, or if something in it must stay, the paths of all else in it.
func (p Project) withoutKept(name string) (files []string) {
	if slices.Contains(p.Kept, name) {
		return nil
	}
	if !slices.ContainsFunc(p.Kept, func(kept string) bool { return isWithin(kept, name) }) {
		return []string{name}
	}
	entries, _ := os.ReadDir(filepath.Join(p.Root, name)) // what cannot be listed stays
	for _, entry := range entries {
		files = append(files, p.withoutKept(name+"/"+entry.Name())...)
	}
	return files
}

func isWithin(file, folder string) bool { return file == folder || strings.HasPrefix(file, folder+"/") }

func (p Project) modulesFolders() (folders []string) {
	for _, workspace := range p.Workspaces {
		if folder := path.Join(workspace, "node_modules"); p.has(folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// trackedIn returns the files that git tracks in any node_modules. Without git or a repository there are none.
func (p Project) trackedIn(folders []string) []string {
	if len(folders) == 0 {
		return nil
	}
	git := exec.Command("git", "-c", "core.fsmonitor=false", "ls-files", "-z", "--", "*node_modules*")
	git.Dir = p.Root
	out, _ := git.Output()
	return strings.Split(string(out), "\x00")
}

// shorten quotes the folders, and puts a pattern in place of three or more if it matches just those.
func (p Project) shorten(folders []string) (words []string) {
	const few = 3
	for _, folder := range folders {
		parent := path.Dir(path.Dir(folder))
		siblings := p.modulesBelow(parent)
		isUnlisted := func(other string) bool { return !slices.Contains(folders, other) }
		word := Quote(folder)
		if len(siblings) >= few && slices.Contains(siblings, folder) && !slices.ContainsFunc(siblings, isUnlisted) {
			word = Quote(parent) + "/*/node_modules"
		}
		if !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

// modulesBelow returns what the shell makes of parent/*/node_modules.
func (p Project) modulesBelow(parent string) (folders []string) {
	entries, _ := os.ReadDir(filepath.Join(p.Root, parent))
	for _, entry := range entries {
		folder := path.Join(parent, entry.Name(), "node_modules")
		if !strings.HasPrefix(entry.Name(), ".") && p.has(folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

func quoteAll(paths []string) []string {
	words := make([]string, len(paths))
	for i, name := range paths {
		words[i] = Quote(name)
	}
	return words
}

// Quote returns a path as one word of the shell that no command takes for an option.
func Quote(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	isSpecial := func(r rune) bool {
		isLetter := r|0x20 >= 'a' && r|0x20 <= 'z'
		return !isLetter && !strings.ContainsRune("0123456789./_-+@:,", r)
	}
	if strings.ContainsFunc(name, isSpecial) {
		return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
	}
	return name
}
