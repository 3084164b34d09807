package script

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
)

// command translates a simple command, and whatever it runs in turn.
func (t *translator) command(words []word, at site) {
	if len(words) == 0 {
		return
	}
	if t.wrappers >= deepestText {
		t.checkArguments(append(made(""), words...), at)
		return
	}
	t.wrappers++
	defer func() { t.wrappers-- }()
	if size := t.yarnWords(words); size > 0 {
		t.yarnCall(words, size, at)
		return
	}
	t.memberCommand(words[0], true)
	if !words[0].isFixed {
		if strings.Contains(words[0].value, "/") { // its end may still tell which file it is
			t.record(words[0].value, words)
		}
		t.checkArguments(words, at)
		return
	}
	if tool := slices.IndexFunc(words, func(w word) bool { return !wordlist.Among(w.value, "npx bunx -y --yes") }); tool >= 0 {
		if command, ok := t.deduplicate(words[tool:]); ok && t.write(words, plan{steps: []step{{command: command}}}, at) == nil {
			t.result.NeedsBun = true
			return
		}
	}
	name := commandName(words[0].value)
	t.keepNpx(words)
	t.record(name, words)
	t.noteManager(name, words)
	if t.setup(words, at) {
		return
	}
	at.takesList, at.isWrapped, at.hasOnlyVariables = false, true, false
	if w, ok := wrapperNamed(name); ok && w.runsSomething(words) {
		t.wrapped(w, words, at)
	} else if !t.runner(name, words, at) && !t.forwardToFile(words, at) {
		t.checkFiles(words, at)
		for _, w := range words[1:] {
			t.memberCommand(w, false)
		}
		t.checkArguments(words, at)
	}
}

// commandName returns the name of a command without the path to node_modules/.bin, or to the system's commands.
func commandName(written string) string {
	folder, name := path.Split(written)
	if strings.HasSuffix(folder, "node_modules/.bin/") || folder == "/bin/" || folder == "/usr/bin/" {
		return name
	}
	return written
}

func (t *translator) describe(name string, words []word) Command {
	return Command{Name: name, Arguments: values(words[1:]), Folder: t.folder, Start: words[0].start, End: words[len(words)-1].end}
}

func (t *translator) record(name string, words []word) {
	if words[0].isMade() {
		return
	}
	command := t.describe(name, words)
	command.Installs = name == "bun" && len(words) > 1 && slices.Contains([]string{"install", "i", "ci"}, words[1].value)
	t.result.Commands = append(t.result.Commands, command)
	for _, w := range words {
		if file := joinFolder(t.folder, w.value); w.isFixed && file != "" {
			t.trace.files = append(t.trace.files, file)
		}
	}
}

func isYarn(name string) bool {
	switch name = commandName(name); name {
	case "yarn", "yarnpkg", "yarn.cmd", "/usr/local/bin/yarn":
		return true
	}
	return strings.Contains(name, ".yarn/releases/") && strings.HasSuffix(name, "js")
}

// yarnWords returns how many words at the start of a command stand for Yarn itself.
func (t *translator) yarnWords(words []word) int {
	first := words[0]
	switch {
	case first.isFixed && isYarn(first.value), t.callInVariable(first) != nil:
		return 1
	case first.is("run") && t.home.isBerry() && t.isScript():
		return 1
	case isExecPath(first):
		if len(words) > 2 && words[1].is("run") && !words[2].isFlag() {
			return 0 // any package manager takes this
		}
		return 1
	case len(words) < 2:
		return 0
	case first.is("node") && (isExecPath(words[1]) || strings.Contains(words[1].value, ".yarn/releases/")):
		return 2
	case first.is("corepack") && (isYarn(words[1].value) || strings.HasPrefix(words[1].value, "yarn@")):
		return 2
	case first.is("npx"), first.is("bunx"), first.is("bun") && words[1].is("x"):
		name := slices.IndexFunc(words, func(w word) bool { return !wordlist.Among(w.value, "npx bunx bun x -y --yes --no-install") })
		if name > 0 && words[name].is("yarn") {
			return name + 1
		}
	}
	return 0
}

func isExecPath(w word) bool {
	return !w.isFixed && (w.value == "$npm_execpath" || w.value == "${npm_execpath}")
}

// yarnCall translates a command whose first words, of which there are size, stand for Yarn.
func (t *translator) yarnCall(words []word, size int, at site) {
	arguments := words[size:]
	if words[0].is("run") {
		arguments = words
	} else if held := t.callInVariable(words[0]); held != nil {
		arguments = append(held[1:], arguments...)
	}
	command := t.describe("yarn", words)
	command.Arguments = values(arguments)
	index := len(t.result.Commands)
	t.result.Commands = append(t.result.Commands, command)

	c := call{translator: t, site: at, start: words[0].start, where: location{folder: t.folder, isHere: true}}
	if t.at.KeepsSetup && ProvidesYarn(command) {
		return
	}
	installs, refused := c.translateCall(words, arguments)
	t.result.Commands[index].Installs = installs
	if refused != nil {
		t.result.KeepsYarn = true
		t.list(words[0].start, *refused)
	}
}

// excerpt returns the start of a command, for a message. Later words are left out, since they may be secrets.
func excerpt(words []word) string {
	most := 3
	if len(words) > 1 && (words[1].is("--cwd") || words[1].is("workspace")) {
		most++
	}
	shown := strings.Fields(strings.Join(values(words), " "))
	if strings.Contains(strings.Join(shown[:min(len(shown), most)], " "), "${{") {
		most += 2 // a placeholder of GitHub has spaces in it
	}
	shown = shown[:min(len(shown), most)]
	for i, value := range shown {
		if name, _, hasValue := strings.Cut(value, "="); hasValue {
			shown = append(shown[:i], name)
			break
		}
	}
	return shorten(strings.Join(shown, " "))
}

func shorten(text string) string {
	const most = 60
	text, _, _ = strings.Cut(strings.TrimSpace(text), "\n")
	if runes := []rune(strings.TrimSpace(text)); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return strings.TrimSpace(text)
}
