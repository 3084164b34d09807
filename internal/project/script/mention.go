package script

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"

	"mvdan.cc/sh/v3/syntax"
)

// IndexOfYarn returns where text has yarn as a word of its own, or -1.
func IndexOfYarn(text string) int {
	for from := 0; ; {
		n := strings.Index(text[from:], "yarn")
		if n < 0 {
			return -1
		}
		start := from + n
		from = start + len("yarn")
		rest := strings.TrimPrefix(text[from:], "pkg")
		continuesBefore := start > 0 && isPlain(rune(text[start-1])) && !strings.ContainsRune("=:,", rune(text[start-1]))
		continuesAfter := rest != "" && isPlain(rune(rest[0])) && !strings.ContainsRune(":,", rune(rest[0]))
		if !continuesBefore && !continuesAfter {
			return start
		}
	}
}

// StartsWithYarn reports whether text looks like shell text in which a command is yarn.
func StartsWithYarn(text string) bool {
	for command := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(";&|\n", r) }) {
		words := strings.Fields(command)
		for len(words) > 1 && strings.Contains(words[0], "=") {
			words = words[1:]
		}
		if len(words) > 0 && isYarn(words[0]) {
			return true
		}
	}
	return false
}

// checkArguments lists what may rely on Yarn among the arguments of a command that is not known to run them.
func (t *translator) checkArguments(words []word, at site) {
	name := path.Base(words[0].value)
	switch {
	case t.isInOtherProject():
	case name == "echo" || name == "printf":
		t.checkPrinted(words, at)
	case words[0].isFixed && isToolForYarn(name) && !strings.Contains(words[0].value, "/"):
		t.leave(words[0].start, finding.ToolNeedsYarn, "`"+name+"` is a tool for Yarn", "remove it, or find one for Bun")
	case name == "corepack" && len(words) > 1 && wordlist.Among(words[1].value, "up pack hydrate"):
		t.leave(words[0].start, finding.ToolNeedsYarn, "`"+excerpt(words)+"` sets up Yarn, and Corepack does not know Bun", "remove it")
	default:
		for i := 1; i < len(words); i++ {
			if t.checkArgument(name, words, i) {
				return
			}
		}
	}
}

func isToolForYarn(name string) bool {
	name, _, _ = strings.Cut(name, "@")
	return slices.Contains(strings.Split(name, "-"), "yarn") || name == "pnpify" || name == "synp"
}

// checkPrinted lists a call that is printed into a file or to another command.
func (t *translator) checkPrinted(words []word, at site) {
	if at.isRead && len(words) > 1 && slices.ContainsFunc(words[1:], func(w word) bool { return StartsWithYarn(w.value) }) {
		t.leave(words[0].start, finding.IndirectCall, "this writes a call of yarn to a file or a command")
	}
}

// lookups are the commands that tell whether another is installed.
const lookups = "which type hash command where"

// checkArgument reports whether it has listed the word at an index.
func (t *translator) checkArgument(command string, words []word, i int) bool {
	w, before := words[i], words[i-1]
	value := w.value
	if !w.isFixed && !w.isMade() {
		value = withoutExpansions(w) // which have been translated where they stand
	}
	_, after, hasValue := strings.Cut(value, "=")
	if hasValue = hasValue && w.isFlag(); hasValue {
		value = after
	}
	isOptionValue := hasValue || before.isFlag()
	takesText := wordlist.Among(command, "grep egrep rg sed awk jq git gh test [ rm rimraf mkdir ls touch apt apt-get apk brew")
	installsPackages := command == "npm" && wordlist.Among(words[1].value, "i install add uninstall")
	switch {
	case strings.HasPrefix(path.Base(value), ".pnp.") && command == "node":
		t.leave(w.start, finding.CommandNamesYarnFile, command, "Plug'n'Play's loader", "remove that flag")
	case w.is("--yarn") && wordlist.Among(command, "vsce ovsx") && hasFlag(words, "--no-dependencies"):
		t.replace(model.UseSetting, w.start, w.end, "--no-yarn", "")
		return false
	case w.is("--yarn") || w.is("--use-yarn"):
		t.leave(w.start, finding.ToolNeedsYarn, "the flag "+w.value+" makes `"+command+"` call yarn", "choose Bun or npm there")
	case command == "node" && isOptionValue && IndexOfYarn(value) >= 0 && !t.isGuard():
		t.leave(w.start, finding.IndirectCall, "this JavaScript mentions yarn")
	case command == "git" && wordlist.Among(before.value, "-m -am --message"): // Bun may reword it, which does no harm
	case takesText || installsPackages:
		return t.checkRewritten(w)
	case wordlist.Among(command, lookups) && w.is("yarn") && !w.isMade() && areAllMoved(t.projectsHere()) && t.bunTakesOver():
		t.replace(model.UseCall, w.start, w.end, "bun", "")
		return false
	case wordlist.Among(command, lookups) && w.is("yarn"):
		t.leave(w.start, finding.ManagerTest, "installed")
	case isYarn(value) && (isOptionValue || i+1 < len(words)), StartsWithYarn(value) && strings.Contains(value, " "):
		receiver := "a command"
		if words[0].value != "" {
			receiver = "`" + shorten(words[0].value) + "`"
		}
		call := excerpt(append(made(w.value[max(IndexOfYarn(w.value), 0):]), words[i+1:]...))
		t.leave(w.start, finding.IndirectCall, receiver+" is given `"+call+"`, and may run it")
	default:
		return t.checkRewritten(w)
	}
	return true
}

// checkRewritten lists text that Bun would take for a call. Before it runs a script, it replaces "yarn WORD " by
// "bun run WORD ", even inside quotes.
func (t *translator) checkRewritten(w word) bool {
	if !t.isScript() || w.isMade() {
		return false
	}
	at := IndexOfYarn(t.text[w.start:w.end])
	if at < 0 || !w.isFixed {
		return false
	}
	next := strings.SplitN(t.text[w.start+at:], " ", 3)
	if len(next) < 3 || next[0] != "yarn" {
		return false
	}
	if strings.HasPrefix(next[1], "-") || wordlist.Among(next[1], "add install remove version workspace workspaces") {
		return false
	}
	const what = "Bun puts `bun run` in place of `yarn` in this text when it runs the script"
	t.leave(w.start, finding.ScriptDiffers, what, "split the word with quotes, if the text must stay")
	return true
}

// checkHeredocs lists calls in text that goes to a shell or into a file.
func (t *translator) checkHeredocs(statement *syntax.Stmt, at site) {
	call, isCall := statement.Cmd.(*syntax.CallExpr)
	if isCall && len(call.Args) > 0 && call.Args[0].Lit() == "cat" && !at.isRead {
		return
	}
	for _, redirect := range statement.Redirs {
		body := redirect.Hdoc
		if redirect.Op == syntax.WordHdoc {
			body = redirect.Word
		}
		if body != nil && len(body.Parts) > 0 && StartsWithYarn(t.readWord(body).value) {
			t.leave(offset(redirect.Pos()), finding.IndirectCall, "the text after << has a call of yarn")
		}
	}
}

// IsGuard reports whether text in any language asks which package manager runs it, and names Yarn.
func IsGuard(text string) bool {
	if !strings.Contains(text, "npm_execpath") && !strings.Contains(text, "npm_config_user_agent") {
		return false
	}
	knowsBun := slices.Contains(strings.FieldsFunc(text, func(r rune) bool { return r < 'a' || r > 'z' }), "bun")
	return strings.Contains(text, "yarn") && !knowsBun
}

// GuardItem is what the list says of text for which IsGuard holds.
func GuardItem() finding.Item { return finding.ManagerTest.With("the package manager") }

func (t *translator) isGuard() bool {
	return (t.textHas("npm_execpath") || t.textHas("npm_config_user_agent")) && IsGuard(t.text)
}

func (t *translator) checkGuard() {
	// Calls of yarn beside the variable are no test of it.
	rest := []byte(t.text)
	for _, c := range t.result.Changes {
		copy(rest[c.Start:c.End], strings.Repeat(" ", c.End-c.Start))
	}
	if IsGuard(string(rest)) {
		at := max(strings.Index(string(rest), "npm_execpath"), strings.Index(string(rest), "npm_config_user_agent"))
		t.list(at, GuardItem())
	}
}

// printsVersion translates a word of a message such as "yarn $(yarn -v)", and reports whether this is one.
func (t *translator) printsVersion(w word) bool {
	text := t.text[w.start:w.end]
	bun := strings.NewReplacer("$(yarn -v)", "$(bun --version)", "$(yarn --version)", "$(bun --version)").Replace(text)
	if bun == text || strings.Count(bun, "$") != 1 || strings.Contains(bun, "`") || !areAllMoved(t.projectsHere()) {
		return false
	}
	t.result.NeedsBun = true
	t.replace(model.UseCall, w.start, w.end, strings.NewReplacer("yarn", "bun", "Yarn", "Bun").Replace(bun), "")
	return true
}
