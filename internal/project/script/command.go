package script

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// command translates a simple command, and whatever it runs in turn.
func (t *translator) command(words []word, at site) {
	if len(words) == 0 {
		return
	}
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
	if tool := slices.IndexFunc(words, func(w word) bool { return !isAmong(w.value, "npx bunx -y --yes") }); tool >= 0 {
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
	at.takesList, at.isWrapped = false, true
	if w, ok := wrapperNamed(name); ok && w.runsSomething(words) {
		t.wrapped(w, words, at)
	} else if !t.runner(name, words, at) {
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
		name := slices.IndexFunc(words, func(w word) bool { return !isAmong(w.value, "npx bunx bun x -y --yes --no-install") })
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

// write puts the commands of a plan in place of the words of a call.
func (t *translator) write(old []word, p plan, at site) *refusal {
	if t.at.NoPOSIX && !p.isPlain() {
		return refuse(finding.UnchangeableCall, "without a POSIX shell")
	}
	words, text := p.steps[0].words(), ""
	if len(p.steps) > 1 {
		hasVariable := func(s step) bool {
			return slices.ContainsFunc(s.command, func(w word) bool { return !w.isFixed && !w.isMade() })
		}
		if (at.isWrapped || t.getsArguments(at)) && slices.ContainsFunc(p.steps, hasVariable) { // sh -c would not see it
			return refuse(finding.UnchangeableCall, "into several commands here")
		}
		words, text = t.chain(p, at)
	}
	// The arguments that end both stay in the text, with any changes inside them.
	kept := 0
	for kept < min(len(words), len(old))-1 && kept < len(p.steps[0].arguments) {
		last := words[len(words)-1-kept]
		if last.isMade() || last.start != old[len(old)-1-kept].start {
			break
		}
		kept++
	}
	replaced := old[:len(old)-kept]
	for i := 1; i < len(replaced); i++ {
		if !t.areAdjacent(replaced[i-1], replaced[i]) {
			return refuse(finding.UnchangeableCall, "with something else between its words")
		}
	}
	if text == "" {
		text = t.spell(words[:len(words)-kept])
	}
	t.replaceAll(model.UseCall, replaced[0].start, replaced[len(replaced)-1].end, text, p.reason)
	return nil
}

// chain joins the steps of a plan so that they run one after the other. It returns either one command, or text.
func (t *translator) chain(p plan, at site) ([]word, string) {
	arguments := p.steps[0].arguments
	areRepeatable := !slices.ContainsFunc(arguments, func(w word) bool { return strings.ContainsAny(w.value, "(`") && !w.isFixed })
	commands := make([]string, len(p.steps))
	if !at.isWrapped && !t.getsArguments(at) && areRepeatable {
		for i, s := range p.steps {
			commands[i] = t.spell(s.words())
		}
		if at.takesList {
			return nil, strings.Join(commands, " && ")
		}
		return nil, "( " + strings.Join(commands, " && ") + " )"
	}
	inner := *t
	inner.isInSingleQuotes = !t.isInSingleQuotes
	passesArguments := len(arguments) > 0 || t.getsArguments(at)
	for i, s := range p.steps {
		if commands[i] = inner.spell(s.command); passesArguments {
			commands[i] += ` "$@"`
		}
	}
	words := made("sh", "-c", strings.Join(commands, " && "))
	if passesArguments {
		words = slices.Concat(words, made("sh"), arguments)
	}
	return words, ""
}

// getsArguments reports whether something is known to append arguments to the command at a site.
func (t *translator) getsArguments(at site) bool {
	return at.getsArguments || at.isLast && (t.at.TakesArguments || t.takesArguments[t.script()])
}

func (t *translator) areAdjacent(a, b word) bool {
	return !a.isMade() && !b.isMade() && a.end <= b.start && strings.Trim(t.text[a.end:b.start], " \t\\\r\n") == ""
}

// spell returns the text of a command. Words from the text keep their spelling.
func (t *translator) spell(words []word) string {
	var parts []string
	for i := 0; i < len(words); i++ {
		switch w := words[i]; {
		case w.spelling != "":
			parts = append(parts, w.spelling)
		case w.isMade():
			parts = append(parts, t.quote(w.value))
		default:
			// A change may span several words.
			for i+1 < len(words) && t.areAdjacent(words[i], words[i+1]) && t.isChangedAt(words[i].end) {
				i++
			}
			parts = append(parts, t.current(w.start, words[i].end))
		}
	}
	return strings.Join(parts, " ")
}

func (t *translator) isChangedAt(at int) bool {
	return slices.ContainsFunc(t.result.Changes[t.settled:], func(c Change) bool { return c.Start <= at && at < c.End })
}
