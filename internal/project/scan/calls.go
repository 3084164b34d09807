package scan

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/script"
)

// The names of nodes that stand for no one script or target.
const (
	// AnyTarget runs every target of its file.
	AnyTarget = "*"
	// Rails has no file. It is all that Rails runs when it builds assets or tests.
	Rails = "rails"
	// Windows has no file. It is all that the jobs on Windows run.
	Windows = "windows"
)

// A runner is a command that runs the targets, or all, of a file that it looks for. Its lists are separated by spaces.
type runner struct {
	commands, files string
	// folderFlags and fileFlags say where the file is, and valued are the other flags that take the next word.
	folderFlags, fileFlags, valued string
	hasTargets                     bool
}

var runners = []runner{
	{"make gmake", "GNUmakefile makefile Makefile", "-C --directory", "-f --file", "-I -o -W", true},
	{"just", "justfile Justfile .justfile", "-d --working-directory", "-f --justfile", "--set --shell", true},
	{"task", "Taskfile.yml Taskfile.yaml taskfile.yml taskfile.yaml", "-d --dir", "-t --taskfile", "-o --output", true},
	{commands: "foreman overmind hivemind honcho", files: "Procfile", fileFlags: "-f --procfile"},
	{commands: "pre-commit prek", files: ".pre-commit-config.yaml", fileFlags: "-c --config"},
	{commands: "lefthook", files: "lefthook.yml .lefthook.yml lefthook.yaml"},
	{commands: "playwright", files: "playwright.config.ts playwright.config.js playwright.config.mjs", fileFlags: "-c --config"},
	{commands: "tauri", files: "src-tauri/tauri.conf.json tauri.conf.json"},
	{commands: "netlify", files: "netlify.toml"},
	{commands: "firebase", files: "firebase.json"},
	{commands: "wrangler", files: "wrangler.toml"},
	{commands: "vercel", files: "vercel.json"},
}

// IsShell reports whether a program is a shell that reads the language of sh.
func IsShell(program string) bool {
	return wordlist.Among(path.Base(program), "sh bash zsh dash ash ksh")
}

// ScriptKey returns the node of a script of the package.json in a folder.
func ScriptKey(folder, name string) reach.Key {
	return reach.Key{File: path.Join(folder, "package.json"), Name: name}
}

// runOf returns what a translated text does.
func (f *File) runOf(result script.Result, at script.Place) reach.Run {
	run := reach.Run{ProvidesBun: result.ProvidesBun}
	if result.NeedsBun {
		run.Facts |= reach.NeedsBun
	}
	if result.KeepsYarn {
		run.Facts |= reach.KeepsYarn
	}
	for _, name := range result.Scripts {
		run.Calls = append(run.Calls, ScriptKey(name.Folder, name.Name))
	}
	for _, c := range result.Commands {
		if c.Installs {
			run.Facts |= reach.Installs
		}
		run.Calls = append(run.Calls, f.callsOf(c, at)...)
	}
	return run
}

// callsOf returns the files and targets that a command runs.
func (f *File) callsOf(c script.Command, at script.Place) (calls []reach.Key) {
	words := append([]string{c.Name}, c.Arguments...)
	for len(words) > 2 && wordlist.Among(words[0]+"_"+words[1], "bundle_exec poetry_run uv_run pipenv_run cargo_tauri") {
		if words = words[1:]; words[0] != "tauri" {
			words = words[1:]
		}
	}
	name := path.Base(words[0])
	if wordlist.Among(name, "rails rake rspec") {
		calls = append(calls, reach.Key{Name: Rails})
	}
	if i := slices.IndexFunc(runners, func(r runner) bool { return wordlist.Among(name, r.commands) }); i >= 0 {
		return f.targetsOf(runners[i], words[1:], c.Folder, at)
	}
	const interpreters = "source . node nodejs bun deno tsx ts-node zx babel-node python python3 ruby perl pwsh powershell call"
	const readers = "echo printf cat cp mv rm ls git test [ chmod chown grep sed shellcheck shfmt ln tar zip diff"
	wantsFile := strings.Contains(words[0], "/") || path.Ext(words[0]) != ""
	for i, word := range words {
		if strings.HasPrefix(word, "-") || i > 0 && wordlist.Among(name, readers) {
			continue
		}
		var files []string
		if wantsFile || path.Ext(word) == ".sh" {
			files = f.filesNamed(word, c.Folder, at)
		}
		for _, file := range files {
			calls = append(calls, reach.Key{File: file})
		}
		isInterpreter := i == 0 && (IsShell(name) || wordlist.Among(name, interpreters))
		wantsFile = isInterpreter || wantsFile && i > 0 && files == nil
	}
	return calls
}

// filesNamed returns the files that a word of a command may name.
func (f *File) filesNamed(word, folder string, at script.Place) []string {
	word = strings.ReplaceAll(word, `\`, "/")
	if path.IsAbs(word) && at.Locate != nil && at.Locate(path.Dir(word)) != "" {
		folder, word = at.Locate(path.Dir(word)), path.Base(word)
	}
	if folder != "" && !path.IsAbs(word) && !strings.Contains(word, "$") {
		// It may also be one that git ignores, or that is behind a link.
		if file := f.ModuleAt(path.Join(folder, word)); file != "" || f.Repo.Exists(path.Join(folder, word)) {
			return []string{cmp.Or(file, path.Join(folder, word))}
		}
	}
	// Where it runs is not known, so take the files whose paths end most like the word.
	parts := strings.Split(word[strings.LastIndexAny(word, "$)}")+1:], "/")
	best, candidates := 0, f.filesByName()[parts[len(parts)-1]]
	var found []string
	for _, file := range candidates {
		own, shared := strings.Split(file, "/"), 0
		for shared < min(len(own), len(parts)) && own[len(own)-1-shared] == parts[len(parts)-1-shared] {
			shared++
		}
		if shared = 2 * shared; path.Dir(file) == path.Dir(f.Path) {
			shared++
		}
		if shared > best {
			best, found = shared, nil
		}
		if shared == best {
			found = append(found, file)
		}
	}
	const few = 4
	if len(found) > few {
		return nil
	}
	return found
}

// ModuleAt returns the file that Node.js or a bundler loads for a path, or "".
func (s *Scan) ModuleAt(name string) string {
	stem := strings.TrimSuffix(name, ".js")
	for _, file := range []string{
		name, stem + ".js", stem + ".ts", stem + ".mjs", stem + ".cjs", stem + "/index.js", stem + "/index.ts",
	} {
		if s.Repo.Has(file) {
			return file
		}
	}
	return ""
}

func (f *File) targetsOf(r runner, arguments []string, folder string, at script.Place) (calls []reach.Key) {
	folders, names, targets := []string{folder}, strings.Fields(r.files), []string(nil)
	if folder == "" {
		folders = []string{path.Dir(f.Path), cmp.Or(at.Project, "."), "."}
	}
	below := "."
	for i := 0; i < len(arguments); i++ {
		flag, value, hasValue := strings.Cut(arguments[i], "=")
		if !hasValue && i+1 < len(arguments) && wordlist.Among(flag, r.folderFlags+" "+r.fileFlags+" "+r.valued) {
			i++
			value = arguments[i]
		}
		switch {
		case wordlist.Among(flag, r.folderFlags):
			below = value
		case wordlist.Among(flag, r.fileFlags):
			names = []string{value}
		case !r.hasTargets || hasValue || strings.HasPrefix(flag, "-") || strings.Trim(flag, "0123456789") == "":
		case strings.Contains(flag, "$"):
			targets = append(targets, AnyTarget)
		default:
			targets = append(targets, flag)
		}
	}
	if len(targets) == 0 {
		targets = []string{""}
	}
	for _, file := range f.findUpwards(folders, below, names) {
		for _, target := range targets {
			calls = append(calls, reach.Key{File: file, Name: target})
		}
	}
	return calls
}

// findUpwards returns the first file with one of the names, in or above a folder that is below one of the starts.
// If a variable names that folder, it returns all files with such a name.
func (s *Scan) findUpwards(starts []string, below string, names []string) (files []string) {
	for _, start := range starts {
		isFixed := !strings.Contains(below, "$")
		for folder := path.Join(start, below); isFixed && !strings.HasPrefix(folder, ".."); folder = path.Dir(folder) {
			for _, name := range names {
				if file := path.Join(folder, name); s.Repo.Has(file) {
					return []string{file}
				}
			}
			if folder == "." || folder == "/" {
				break
			}
		}
	}
	for _, name := range names {
		files = append(files, s.filesByName()[path.Base(name)]...)
	}
	return files
}
