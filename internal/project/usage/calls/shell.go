package calls

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Shell is the finder for git hooks and shell scripts.
type Shell struct{}

// Wants implements usage.Finder.
func (Shell) Wants(file string) bool {
	return hasExtension(file, "", ".sh", ".bash", ".zsh", ".command") || path.Base(file) == ".envrc"
}

// Find implements usage.Finder.
func (Shell) Find(f *usage.File) {
	interpreter := interpreterOf(f.Text)
	isShell := slices.Contains([]string{"sh", "bash", "zsh", "dash", "ash", "ksh"}, interpreter)
	isNamedLikeShell := path.Ext(f.Path) != "" || isHook(f.Path)
	if !isShell && (interpreter != "" || !isNamedLikeShell) || f.Claimed || !isOwn(f.Project, f.Path) {
		return
	}
	var at script.Place
	if isHook(f.Path) && f.Project.IsRepository {
		at.Folder = "."
	}
	if isShell || isHook(f.Path) { // any other may be read into a script that has another $0
		at.File = f.Path
	}
	stops := model.StopsScript
	if f.Project.FileRunsAtInstall(f.Path) {
		stops = model.StopsInstall
	}
	f.Claimed = true
	f.Translate(span.Plain(f.Text, 0, len(f.Text)), at, stops)
}

// interpreterOf returns the name of the program that the first line of a file asks for, or "".
func interpreterOf(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	line, ok := strings.CutPrefix(line, "#!")
	if !ok {
		return ""
	}
	for _, word := range strings.Fields(line) {
		if name := path.Base(word); name != "env" && !strings.HasPrefix(name, "-") {
			return name
		}
	}
	return ""
}

func isHook(file string) bool {
	switch path.Base(file) {
	case "applypatch-msg", "pre-applypatch", "post-applypatch", "pre-commit", "pre-merge-commit", "prepare-commit-msg",
		"commit-msg", "post-commit", "pre-rebase", "post-checkout", "post-merge", "pre-push", "post-rewrite", "pre-auto-gc":
		return true
	}
	return false
}
