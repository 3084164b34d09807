package script

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
)

// runScript runs a script of a package.
func (c call) runScript(owner *Workspace, name word, arguments []word) (plan, *refusal) {
	text := owner.scriptText(name.value)
	switch {
	case strings.TrimSpace(text) == "":
		return plan{}, refuseForm("runs an empty script, which Bun does not find", "remove the call")
	case strings.HasPrefix(name.value, "-"):
		return plan{}, refuseForm("runs a script whose name Bun takes for a flag", "rename the script")
	case c.Target.IsOld() && slices.ContainsFunc(arguments, func(w word) bool { return w.is("") }):
		return plan{}, refuseForm("has an empty argument, which this Bun drops", "pass it in another way")
	case !c.isListed(owner.Path) && IndexOfYarn(text) >= 0:
		c.leave(c.start, finding.IndirectCall, "this runs a script that calls yarn in "+owner.Path+", which is no workspace")
	}
	c.noteCall(ScriptName{owner.Path, name.value}, len(arguments) > 0, c.site, c.start, values(arguments)...)
	arguments, refused := c.complete(c.completes[ScriptName{owner.Path, name.value}], arguments)
	if refused != nil {
		return plan{}, refused
	}
	if c.isRepeated && slices.ContainsFunc(arguments, namesYarn) {
		return plan{}, refuseRepeatedYarn()
	}
	c.forward(owner, name.value, arguments)
	c.isInstalled = true
	if renamed := c.NewName(owner, name.value); renamed != name.value {
		name = made(renamed)[0]
	}
	variables := c.variablesFor(owner, text)
	if around := c.packageAround(c.where.folder); around == nil || around.Path != owner.Path {
		c = c.in(owner.Path)
	}
	command, refused := c.bunRun(name)
	if refused != nil && !c.isRoot(owner) && owner.Name != "" && !c.isRead {
		// --filter needs no folder. It is the second choice, since it prefixes the output and gives no input.
		command, refused = append(made("bun", "run", "--filter", owner.Name), name), nil
	}
	if refused != nil {
		return plan{}, refused
	}
	return planOf(append(variables, keepDashes(command, arguments)...), arguments)
}

// complete returns the arguments for a script that was `yarn workspace NAME`, and is now `bun run --cwd FOLDER`.
func (c call) complete(member *Workspace, arguments []word) ([]word, *refusal) {
	if member == nil || len(arguments) == 0 {
		return arguments, nil
	}
	if arguments[0].is("run") && len(arguments) > 1 {
		arguments = arguments[1:]
	} else if c.isOwnCommand(arguments[0].value) {
		return nil, refuseForm("gives one of Yarn's commands to a script", "write Bun's command with `--cwd FOLDER`")
	}
	if c.NewName(member, arguments[0].value) != arguments[0].value {
		return nil, refuseRenamed(arguments[0].value)
	}
	c.mayRun([]*Workspace{member}, arguments[0].value)
	return arguments, nil
}

// variablesFor returns the words that give a script the variables that it reads, where Bun would give others.
func (c call) variablesFor(owner *Workspace, text string) []word {
	if c.at.IsDocument {
		return nil
	}
	text = strings.Replace(text, isBunInstall, "", 1)
	var words []word
	isElsewhere := owner.Path != c.at.Folder
	if c.Target.IsOld() && c.isScript() && isElsewhere && strings.Contains(text, "npm_package_") {
		// Bun 1.2 and 1.3 leave these as the calling script has them.
		words = made("-u", "npm_package_name", "-u", "npm_package_version", "-u", "npm_package_json")
	}
	if strings.Contains(text, "INIT_CWD") && !c.isBerry() && owner.Path != c.folder {
		words = append(words, spelled(`INIT_CWD="${INIT_CWD:-$PWD}"`))
	} else if strings.Contains(text, "INIT_CWD") && c.isBerry() {
		words = append(words, c.berryInitCwd(owner)...)
	}
	if len(words) > 0 && (c.isWrapped || words[0].isFixed) {
		return append(made("env"), words...)
	}
	return words
}

// berryInitCwd sets INIT_CWD to where Berry started, which is not where a script of another workspace runs.
func (c call) berryInitCwd(owner *Workspace) []word {
	switch {
	case !c.where.isHere:
		folder, ok := c.pathTo(cmp.Or(c.where.folder, owner.Path))
		if !ok {
			return nil
		}
		return []word{spelled(`INIT_CWD="$(cd ` + c.spell([]word{folder}) + ` && pwd)"`)}
	case c.isScript() || owner.Path != c.folder:
		return []word{spelled(`INIT_CWD="$PWD"`)}
	}
	return nil
}

func (c call) bunRun(name ...word) ([]word, *refusal) {
	if c.isSilent {
		name = append(made("--silent"), name...)
	}
	return c.bun("run", name...)
}

// keepDashes adds the "--" that Bun drops if it comes first among the arguments.
func keepDashes(command, arguments []word) []word {
	if len(arguments) > 0 && arguments[0].is("--") {
		return append(command, made("--")...)
	}
	return command
}

// runCommand runs a command of node_modules/.bin. around is the package that the folder belongs to, or nil.
func (c call) runCommand(around *Workspace, name word, arguments []word) (plan, *refusal) {
	if command, ok := c.deduplicate(append([]word{name}, arguments...)); ok && c.where.isHere {
		return planOf(command, nil)
	}
	if refused := c.follow(append([]word{name}, arguments...)); refused != nil {
		return plan{}, refused
	}
	return c.findCommand(around, name, arguments)
}

func (c call) findCommand(around *Workspace, name word, arguments []word) (plan, *refusal) {
	isScriptToo := around != nil && around.hasScript(name.value)
	if !isScriptToo && !c.isHiddenByFile(name.value) {
		command, refused := c.bunRun(name)
		return plan{steps: []step{{keepDashes(command, arguments), arguments}}}, refused
	}
	command := append(made("bun", "x", "--no-install"), name)
	var refused *refusal
	if !c.where.isHere {
		command, refused = c.bunRun(command...)
	}
	const reason = "`bun run` would take a script or a file of this name, and not the command"
	return plan{steps: []step{{command, arguments}}, reason: reason}, refused
}

// isHiddenByFile reports whether `bun run NAME` would run a source file, which it prefers to a command.
func (c call) isHiddenByFile(name string) bool {
	if c.where.folder == "" && len(c.owners(name)) > 0 {
		return false
	}
	stem := path.Join(cmp.Or(c.where.folder, c.Root), name)
	for _, extension := range []string{".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"} {
		if c.hasFile(stem+extension) || c.hasFile(stem+"/index"+extension) {
			return true
		}
	}
	return c.hasFile(stem) || c.hasFile(stem+"/package.json")
}

// follow translates the command that a call runs, which may be a wrapper with calls of its own.
func (c call) follow(words []word) *refusal {
	if c.isRepeated {
		if slices.ContainsFunc(words, namesYarn) {
			return refuseRepeatedYarn()
		}
		command := c.describe(commandName(words[0].value), words)
		command.Folder, command.Start = c.where.folder, c.start
		c.result.Commands = append(c.result.Commands, command)
		return nil
	}
	before := c.position
	if !c.where.isHere {
		c.moveTo(c.where.folder)
	}
	c.command(words, site{isWrapped: true, isLast: c.isLast, isRead: c.isRead, getsArguments: c.site.getsArguments})
	c.position = before
	return nil
}

// exec runs any command with those of node_modules/.bin on the PATH.
func (c call) exec(words []word) (plan, *refusal) {
	if !words[0].isFixed {
		return plan{}, refuseVariable()
	}
	if isYarn(words[0].value) || words[0].is("run") && c.isBerry() {
		if words[0].is("run") {
			return c.read(words)
		}
		return c.read(words[1:])
	}
	if refused := c.follow(words); refused != nil {
		return plan{}, refused
	}
	around := c.packageAround(c.where.folder)
	if c.where.isHere && c.isScript() && around != nil && around.Path == c.at.Folder {
		return planOf(words[:1], words[1:])
	}
	if strings.Contains(words[0].value, "/") { // Bun would run a JavaScript file itself
		return c.findCommand(around, made("env")[0], words)
	}
	return c.findCommand(around, words[0], words[1:])
}

// runVariable runs a name that the shell completes. That is sure where it can be none of Yarn's commands, and where
// Bun finds each script that it may stand for by the same name from this folder.
func (c call) runVariable(name word, arguments []word) (plan, *refusal) {
	prefix, all := name.fixedPrefix(), c.valuesOf(name)
	mayBe := func(script string) bool {
		return strings.HasPrefix(script, prefix) && (all == nil || slices.Contains(all, script))
	}
	isOneName := func(value string) bool {
		return !needsQuotes(value) && !c.isOwnCommand(value) && !strings.HasPrefix(value, "-")
	}
	areNames := all != nil && !slices.ContainsFunc(all, func(value string) bool { return !isOneName(value) })
	if !c.saysRun && !areNames && !strings.Contains(prefix, ":") {
		return plan{}, refuseVariable()
	}
	around := c.packageAround(c.where.folder)
	if c.isBerry() {
		for script, owners := range c.names().owners {
			isGlobal := strings.Contains(script, ":") && len(owners) == 1 && len(c.active()) > 1
			if mayBe(script) && (c.names().renamed[script] || isGlobal && owners[0] != around) {
				return plan{}, refuseVariable()
			}
		}
	}
	candidates := c.active()
	if around != nil {
		candidates = []*Workspace{around}
	}
	for _, w := range candidates {
		for _, script := range w.Scripts {
			if mayBe(script.Name) {
				c.mayRun([]*Workspace{w}, script.Name)
			}
		}
	}
	command, refused := c.bunRun(name)
	return plan{steps: []step{{keepDashes(command, arguments), arguments}}}, refused
}
