package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// runner translates the commands that run scripts or other commands by rules of their own, and reports whether
// this is one of them.
func (t *translator) runner(name string, words []word, at site) bool {
	switch strings.SplitN(name, "@", 2)[0] {
	case "sh", "bash", "zsh", "dash", "ash":
		return t.shell(words)
	case "command":
		if len(words) < 2 || words[1].isFlag() {
			return false
		}
		t.command(words[1:], at)
	case "concurrently", "conc":
		t.concurrently(words)
	case "npm-run-all", "npm-run-all2", "run-s", "run-p":
		t.runAll(words)
	case "nodemon":
		return t.nodemon(words, at)
	case "find":
		return t.find(words)
	case "npm", "bun":
		return t.otherManager(words, at)
	case "lerna", "turbo", "nx", "wsrun":
		return t.monorepoTool(words, at)
	case "husky":
		if len(words) != 4 || !wordlist.Among(words[1].value, "add set") {
			return false
		}
		t.shellText(words[3:], site{})
	case "only-allow":
		t.onlyAllow(words)
	default:
		return false
	}
	return true
}

// shell translates the text after `sh -c`.
func (t *translator) shell(words []word) bool {
	for i := 1; i+1 < len(words) && (words[i].isFlag() || strings.HasSuffix(words[i-1].value, "o")); i++ {
		if flag := words[i].value; words[i].isFlag() && flag[1] != '-' && strings.Contains(flag, "c") && !words[i+1].isFlag() {
			t.shellText(words[i+1:i+2], site{})
			t.checkArguments(append(made("sh"), words[i+2:]...), site{})
			return true
		}
	}
	return false
}

func (t *translator) runAll(words []word) {
	for _, w := range words[1:] {
		if !w.isFlag() {
			t.scriptName(w)
		}
	}
	t.checkArguments(words, site{})
}

// scriptName notes a word that starts with the name of a script in this folder, or with a pattern for names.
// It follows the script's new name.
func (t *translator) scriptName(w word) {
	name, arguments, _ := strings.Cut(w.value, " ")
	around := t.packageAround(t.folder)
	if around == nil {
		t.checkRenamed(w, name)
		t.mayRunMatching(name)
		return
	}
	if around.hasScript(name) {
		t.noteCall(ScriptName{around.Path, name}, arguments != "", site{}, w.start)
		if renamed := t.NewName(around, name); renamed != name {
			change := Change{Change: span.Change{End: len(name), Text: renamed}, Kind: model.UseShell}
			t.takeOver(w, Result{Changes: []Change{change}})
		}
		return
	}
	pattern, _, _ := strings.Cut(strings.ReplaceAll(name, "**", "*"), "(")
	for _, script := range around.Scripts {
		matched := glob.MatchesPlain(pattern, script.Name)
		matches := glob.MatchesPlain(pattern, t.NewName(around, script.Name))
		if matched {
			t.noteCall(ScriptName{around.Path, script.Name}, arguments != "", site{}, w.start)
		}
		if matched != matches {
			t.checkRenamed(w, script.Name)
		}
	}
}

func (t *translator) checkRenamed(w word, script string) {
	if slices.ContainsFunc(t.projectsHere(), func(p *Project) bool { return p.names().renamed[script] }) {
		t.leave(w.start, finding.RenamedScript, script)
	}
}

// nodemon runs the value of --exec, with the operands after it.
func (t *translator) nodemon(words []word, at site) bool {
	i := slices.IndexFunc(words, func(w word) bool { return w.is("-x") || w.is("--exec") })
	if i < 0 || i+1 == len(words) || !words[i+1].is("yarn") {
		t.wrapped(wrapper{operands: noCommand, texts: "-x --exec"}, words, at)
		return true
	}
	rest := words[i+2:]
	if len(rest) == 0 || !t.hasScriptHere(rest[0].value) || needsQuotes(rest[0].value) {
		return false
	}
	if !slices.ContainsFunc(rest, word.isFlag) {
		t.shellText(words[i+1:], site{})
		return true
	}
	// nodemon takes flags for its own, wherever they are, so only the value of --exec may change.
	text := "yarn " + rest[0].value
	inner := t.translateInner(word{}, text, site{getsArguments: true})
	if inner.Apply(text) != "bun run "+rest[0].value {
		return false
	}
	t.replace(model.UseCall, words[i+1].start, words[i+1].end, `"bun run"`, "")
	return true
}

// find translates the commands after -exec.
func (t *translator) find(words []word) bool {
	before := t.position
	for {
		start := slices.IndexFunc(words, func(w word) bool { return w.is("-exec") || w.is("-execdir") })
		end := start + 1 + slices.IndexFunc(words[start+1:], func(w word) bool { return w.is(";") || w.is("+") })
		if start < 0 || end <= start {
			return true
		}
		if words[start].is("-execdir") {
			t.moveTo("")
		}
		t.command(words[start+1:end], site{isWrapped: true})
		t.position, words = before, words[end:]
	}
}

// otherManager looks at what npm or Bun runs.
func (t *translator) otherManager(words []word, at site) bool {
	if len(words) < 3 {
		return false
	}
	if words[0].is("npm") && words[1].is("run") {
		t.checkHooksOf(words[2])
	}
	isRead := (words[1].is("run") || words[1].is("run-script")) && t.noteRun(words, at)
	switch command, name := words[1].value, words[2]; {
	case command == "x" || command == "exec" && words[0].is("npm"):
		t.wrapped(wrapper{valued: "-p --package", texts: "-c --call"}, words[1:], at)
		return true
	case command != "run" && command != "run-script":
		return false
	case words[0].is("npm") && t.isScript() && hasOwnFlag(words[2:]):
		const reason = "Bun puts `bun run` in place of `npm run`, which would pass npm's flags to the script"
		t.replace(model.UseShell, words[1].start, words[1].end, "run-script", reason)
		t.checkRenamed(name, name.value)
	case name.isFlag():
	case words[0].is("bun") && name.isFixed && len(t.ownersHere(name.value)) == 0:
		t.command(words[2:], at)
		return true
	default:
		t.scriptName(name)
	}
	return isRead
}

// keepNpx keeps Bun from putting `bun x` in place of npx in a script, for a package that only npx finds in the registry of
// its scope.
func (t *translator) keepNpx(words []word) {
	name := slices.IndexFunc(words, func(w word) bool { return strings.HasPrefix(w.value, "@") })
	if name < 0 || !t.isScript() || words[0].isMade() || t.text[words[0].start:words[0].end] != "npx" {
		return
	}
	if p := t.projectHere(); p.hasOwnRegistry(words[name]) && len(p.Locked[packageName(words[name].value)]) == 0 {
		const reason = "without quotes, Bun would run `bun x`, which takes this package from the public registry"
		t.replace(model.UseShell, words[0].start, words[0].end, `"npx"`, reason)
	}
}

// checkHooksOf lists a call through npm, which ran the preX and postX that now get other names.
func (t *translator) checkHooksOf(name word) {
	around := t.packageAround(t.folder)
	for _, hook := range []string{"pre" + name.value, "post" + name.value} {
		if around != nil && t.NewName(around, hook) != hook {
			t.leave(name.start, finding.RenamedScript, hook)
		}
	}
}

// hasOwnFlag reports whether npm keeps one of the words after `npm run` for itself.
func hasOwnFlag(words []word) bool {
	first := slices.IndexFunc(words, word.isFlag)
	return first >= 0 && !words[first].is("--")
}

// monorepoTool looks at a tool that runs scripts or commands in many workspaces.
func (t *translator) monorepoTool(words []word, at site) bool {
	if commandName(words[0].value) == "lerna" && len(words) > 1 && words[1].is("exec") {
		const valued = "--scope --ignore --since --concurrency --loglevel"
		t.wrapped(wrapper{operands: textAfterDashes, valued: valued, runsElsewhere: true}, words[1:], at)
		return true
	}
	for _, w := range words[1:] {
		t.checkRenamed(w, w.value)
		for _, owner := range t.ownersHere(w.value) {
			t.noteCall(ScriptName{owner.Path, w.value}, false, site{}, w.start)
		}
	}
	isOtherChosen := slices.ContainsFunc(words, func(w word) bool { return strings.HasPrefix(w.value, "--bin") })
	if commandName(words[0].value) == "wsrun" && !isOtherChosen && !t.isInOtherProject() {
		t.leave(words[0].start, finding.ToolNeedsYarn, "wsrun runs scripts with yarn", "use `bun run --filter`")
	}
	return false
}

// onlyAllow makes the guard allow Bun. A release that does not know Bun is obsolete, and never gets here.
func (t *translator) onlyAllow(words []word) {
	if len(words) > 1 && words[1].is("yarn") && !t.isInOtherProject() {
		t.replace(model.UseSetting, words[1].start, words[1].end, "bun", "")
	}
}
